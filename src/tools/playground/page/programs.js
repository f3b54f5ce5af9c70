// Keeps the programs that someone types. The rule: a text is never written over, but by its own edits.
//
// There is one *own* program, which opens with the page. Any other, such as an example or one from a
// link, is *visited*, and its edits are saved as a draft. Whatever would be lost goes onto the shelf.
import { Shelf } from "./shelf.js";
import { forget, recall, remember } from "./storage.js";

/** @typedef {import("./sharing.js").Shared} Program */

export class Programs {
  shelf = new Shelf("eggc:kept:");
  /** @type {Program} */
  own;
  /** What is being visited. It has a key on the shelf once it has been edited. @type {{ key?: string, text: string } | undefined} */
  visit;
  #ownKey;
  #file;
  #examples;

  /** @param {import("./compiler.js").Site} site */
  constructor({ file, examples }) {
    this.#file = file;
    this.#examples = examples;
    this.#ownKey = file ? `eggc:file:${file.path}` : "eggc:program";
    if (file) this.#adoptOldKey(file);

    const saved = recall(this.#ownKey);
    const isCurrent = typeof saved?.text === "string" && saved.fileText === file?.text;
    this.own = {
      text: isCurrent ? saved.text : (file ?? examples[0]).text,
      extras: Boolean(saved?.extras),
    };
    // The file has changed on disk since it was edited here.
    if (saved && !isCurrent && this.#shelve(saved)) forget(this.#ownKey);
  }

  /** Whether the own program is more than what the page came with. */
  hasOwnWork() {
    return this.#isTyped(this.own.text);
  }

  /** Turns to this program, or without one to the own. Nothing is written. @param {Program} [program] */
  open(program) {
    if (program && program.text !== this.own.text) {
      const kept = this.shelf.all().find(({ text }) => text === program.text);
      this.visit = { key: kept?.key, text: program.text };
      return program;
    }
    this.visit = undefined;
    return program ?? this.own;
  }

  /** Saves an edit of the open program. @param {Program} program */
  save(program) {
    if (!this.visit) return this.#saveOwn(program);
    if (!this.visit.key && !this.#isTyped(program.text)) return;
    const { key, text } = this.visit;
    const stored = key && recall(key);
    // If another tab has edited this draft too, each goes on with its own.
    const isShared = stored && stored.text !== text;
    this.visit = { key: key && !isShared ? key : this.shelf.newKey(), text: program.text };
    this.shelf.put(String(this.visit.key), program);
  }

  /** Makes the visited program the own one, and shelves that. @param {Program} program */
  adopt(program) {
    const key = this.visit?.key;
    if (!this.#shelve(this.own)) return;
    this.visit = undefined;
    if (this.#saveOwn(program) && key) this.shelf.remove(key);
  }

  /** @param {Program} program */
  #saveOwn(program) {
    const stored = recall(this.#ownKey);
    const isFromOtherTab = typeof stored?.text === "string" && stored.text !== this.own.text;
    const hasChanged = program.text !== this.own.text;
    this.own = program;
    if (isFromOtherTab && !(hasChanged && this.#shelve(stored))) return false;
    return remember(this.#ownKey, { ...program, fileText: this.#file?.text });
  }

  /** Returns whether the text can be written over now. @param {Program & { fileText?: string }} program */
  #shelve({ text, extras, fileText }) {
    return text === fileText || !this.#isTyped(text) || this.shelf.add({ text, extras });
  }

  /** @param {string} text */
  #isTyped(text) {
    return ![this.#file, ...this.#examples].some((given) => given?.text === text);
  }

  /**
   * Earlier releases kept a file's edits under its name alone, which two files may share.
   * @param {import("./compiler.js").ServedFile} file
   */
  #adoptOldKey({ name, text }) {
    const oldKey = `eggc:file:${name}`;
    const old = recall(oldKey);
    if (typeof old?.text !== "string") return;
    if (old.fileText !== text || recall(this.#ownKey)) this.#shelve(old);
    else if (remember(this.#ownKey, old)) forget(oldKey);
  }
}
