// The reader's own JavaScript, pasted or dropped. No text is lost: what is removed or replaced goes onto a shelf.
import { element, fill, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Shelf } from "./shelf.js";
import { recall, remember } from "./storage.js";
import { JAVASCRIPT } from "./tokens.js";

/** @typedef {{ name: string, text: string }} File */

const KEY = "eggc:interpreter";
const PLACEHOLDER = "Paste your interpreter here, or drop its files.";

/** @returns {File[]} */
function stored() {
  const files = recall(KEY);
  return Array.isArray(files) ? files : [];
}

export class ReaderFiles {
  #files = stored();
  /** What the storage held when this tab last looked. */
  #lastSeen = stored();
  #shelf = new Shelf("eggc:removed:");
  /** @type {Map<File, { item: HTMLElement, editor: Editor }>} */
  #views = new Map();
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    addEventListener("storage", () => {
      if (this.#takeOtherTabsWork()) this.#draw();
      this.#drawShelf();
    });
    this.#draw();
  }

  withText() {
    return this.#files.filter(({ text }) => text.trim()).map(({ name, text }) => ({ name, text }));
  }

  /** It takes the place of any file of the same name, whose text goes onto the shelf. @param {File} file */
  add({ name, text }) {
    this.#files = this.#files.filter((file) => file.text.trim());
    const namesake = this.#files.find((file) => file.name === name);
    if (namesake) {
      if (namesake.text !== text) this.#shelf.add({ name, text: namesake.text });
      namesake.text = text;
    } else {
      this.#files.push({ name, text });
    }
    this.#save();
    this.#draw();
  }

  /** @param {string} name @param {import("./problems.js").Position} position */
  goTo(name, position) {
    for (const [file, { editor }] of this.#views)
      if (file.name === name) editor.moveToPosition(position);
  }

  #save() {
    const hasNews = this.#takeOtherTabsWork();
    if (remember(KEY, this.#files)) this.#lastSeen = stored();
    if (hasNews) this.#draw();
    this.#onChange();
  }

  /** Returns whether there was any. If both tabs have changed one file, the other's text is shelved. */
  #takeOtherTabsWork() {
    const [before, now] = [this.#lastSeen, stored()];
    const textIn = (/** @type {File[]} */ files, /** @type {string} */ name) =>
      files.find((file) => file.name === name)?.text;
    const changed = now.filter(({ name, text }) => text !== textIn(before, name));
    for (const theirs of changed) {
      const ours = this.#files.find(({ name }) => name === theirs.name);
      if (!ours) this.#files.push(theirs);
      else if (ours.text === (textIn(before, ours.name) ?? "")) Object.assign(ours, theirs);
      else if (ours.text !== theirs.text) this.#shelf.add(theirs);
    }
    // The tab that has removed a file has shelved it too.
    const isRemoved = (/** @type {File} */ { name, text }) =>
      text === textIn(before, name) && textIn(now, name) === undefined;
    const count = this.#files.length;
    this.#files = this.#files.filter((file) => !isRemoved(file));
    this.#lastSeen = now;
    const hasNews = changed.length > 0 || this.#files.length < count;
    if (hasNews) this.#onChange();
    return hasNews;
  }

  #draw() {
    if (this.#files.length === 0) this.#files.push({ name: "egg.js", text: "" });
    // An editor that stays is left where it is, or the browser would forget what it can undo.
    for (const [file, { item }] of this.#views) {
      if (this.#files.includes(file)) continue;
      item.remove();
      this.#views.delete(file);
    }
    for (const file of this.#files) {
      const view = this.#views.get(file) ?? this.#viewOf(file);
      this.#views.set(file, view);
      if (!view.item.isConnected) find("#files").append(view.item);
      if (view.editor.text !== file.text) view.editor.open(file.text);
    }
    this.#drawShelf();
  }

  /** @param {File} file */
  #viewOf(file) {
    const box = Editor.newBox(file.name, PLACEHOLDER);
    const editor = new Editor(box, JAVASCRIPT, () => {
      file.text = editor.text;
      this.#save();
    });
    editor.open(file.text);

    const remove = element("button", "link", "Remove");
    remove.addEventListener("click", () => {
      this.#shelf.add({ name: file.name, text: file.text });
      this.#files = this.#files.filter((other) => other !== file);
      this.#save();
      this.#draw();
    });
    return { item: element("li", "", element("code", "", file.name), remove, box), editor };
  }

  #drawShelf() {
    const items = this.#shelf.all().map(({ key, name = "egg.js", text }) => {
      const [restore, discard] = ["Put back", "Delete"].map((label) =>
        element("button", "link", label),
      );
      restore.addEventListener("click", () => {
        this.add({ name, text });
        if (stored().some((file) => file.text === text)) this.#shelf.remove(key);
        this.#draw();
      });
      discard.addEventListener("click", () => {
        if (confirm(`Delete this copy of ${name} for good?`)) this.#shelf.remove(key);
        this.#drawShelf();
      });
      const size = ` (${text.trimEnd().split("\n").length} lines) `;
      return element(
        "li",
        "",
        "Removed or replaced: ",
        element("code", "", name),
        size,
        restore,
        " ",
        discard,
      );
    });
    fill(find("#removed"), items);
  }
}
