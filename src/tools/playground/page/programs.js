// Keeps the programs that someone types. The browser's storage is the one truth, which all tabs follow.
//
// There is one *own* program, which opens with the page. Any other, such as an example or one from a
// link, is *visited*, and its edits are saved as a draft. Whatever would be lost goes onto the shelf.
import { Shelf } from "./shelf.js";
import { forget, recall, remember } from "./storage.js";

/** @typedef {import("./sharing.js").Shared} Program */

/** Losing fewer characters than this is only typing. */
const LEAST_WORTH_KEEPING = 5;

/** Whether an edit takes away more than half of a text. Blanks do not count. @param {string} before @param {string} after */
function replacesMost(before, after) {
  const [old, now] = [before, after].map((text) => text.replaceAll(/\s/g, ""));
  const shortest = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < shortest && old[start] === now[start]) start++;
  while (start + end < shortest && old.at(-1 - end) === now.at(-1 - end)) end++;
  const lost = old.length - start - end;
  return lost >= LEAST_WORTH_KEEPING && 2 * lost > old.length;
}

export class Programs {
  shelf = new Shelf("eggc:kept:");
  /** What is being visited. It has a key on the shelf once it has been edited. @type {{ key?: string } | undefined} */
  visit;
  /** The text that this tab has last opened or saved. */
  #shownText = "";
  /** The own program, if the browser has refused to save it. @type {Program | undefined} */
  #refused;
  #ownKey;
  #file;
  #examples;

  /** @param {import("./compiler.js").Site} site */
  constructor({ file, examples }) {
    this.#file = file;
    this.#examples = examples;
    this.#ownKey = file ? `eggc:file:${file.path}` : "eggc:program";
    if (file) this.#adoptOldKey(file);

    // The file may have changed on disk since it was edited here.
    const saved = recall(this.#ownKey);
    if (saved && !this.#isCurrent(saved) && this.#shelve(saved)) forget(this.#ownKey);
  }

  /** @returns {Program} */
  get own() {
    const saved = recall(this.#ownKey);
    const text = this.#isCurrent(saved) ? saved.text : (this.#file ?? this.#examples[0]).text;
    return this.#refused ?? { text, extras: Boolean(saved?.extras) };
  }

  /** Whether the own program is more than what the page came with. */
  hasOwnWork() {
    return this.#isTyped(this.own.text);
  }

  /** The open program as it is stored now. There is none if it is a draft that has been deleted. @returns {Program | undefined} */
  stored() {
    if (!this.visit) return this.own;
    const draft = this.shelf.all().find(({ key }) => key === this.visit?.key);
    return draft && { text: draft.text, extras: Boolean(draft.extras) };
  }

  /** Hears that the editor shows what another tab has stored. @param {Program} program */
  follow({ text }) {
    this.#shownText = text;
  }

  /** Turns to this program, or without one to the own. Nothing is written. @param {Program} [program] */
  open(program = this.own) {
    const kept = this.shelf.all().find(({ text }) => text === program.text);
    this.visit = program.text === this.own.text ? undefined : { key: kept?.key };
    this.#shownText = program.text;
    return program;
  }

  /** Saves an edit of the open program. @param {Program} program */
  save(program) {
    const old = this.visit ? this.stored() : (this.#refused ?? recall(this.#ownKey));
    // Another tab may have written a moment ago.
    const isLost =
      typeof old?.text === "string" &&
      (old.text !== this.#shownText || replacesMost(old.text, program.text));
    this.#shownText = program.text;
    if (!this.visit) {
      if (isLost && old.text !== program.text) this.#shelve(old);
      this.#saveOwn(program);
    } else if (this.visit.key || this.#isTyped(program.text)) {
      // The old draft then stays under its key.
      const key = (!isLost && this.visit.key) || this.shelf.newKey();
      this.visit = { key };
      this.shelf.put(key, program);
    }
  }

  /** Makes a program the own one, and shelves that. Returns whether it could. @param {Program} program */
  replaceOwn(program) {
    if (!this.#shelve(this.own)) return false;
    this.visit = undefined;
    this.#shownText = program.text;
    return this.#saveOwn(program);
  }

  /** Makes the visited program the own one. @param {Program} program */
  adopt(program) {
    const key = this.visit?.key;
    if (this.replaceOwn(program) && key) this.shelf.remove(key);
  }

  /** @param {Program} program */
  #saveOwn(program) {
    const isSaved = remember(this.#ownKey, { ...program, fileText: this.#file?.text });
    this.#refused = isSaved ? undefined : program;
    return isSaved;
  }

  /** @param {any} saved */
  #isCurrent(saved) {
    return typeof saved?.text === "string" && saved.fileText === this.#file?.text;
  }

  /** Returns whether the text can be written over now. @param {Program & { fileText?: string }} program */
  #shelve({ text, extras, fileText }) {
    return text === fileText || !this.#isTyped(text) || this.shelf.add({ text, extras });
  }

  /** @param {string} text */
  #isTyped(text) {
    return (
      text.trim() !== "" && ![this.#file, ...this.#examples].some((given) => given?.text === text)
    );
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
