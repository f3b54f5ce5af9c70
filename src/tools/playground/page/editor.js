// An editor: a text area over a highlighted copy, with line numbers, bracket matching and indenting.
import { element, find, offsetsIn } from "./dom.js";
import { INDENT, eggIndentation, javaScriptIndentation } from "./indentation.js";
import { EGG, highlight } from "./tokens.js";

/** @typedef {import("./tokens.js").Token} Token */

/** @param {string} text */
const isLong = (text) => text.split("\n").length > 50;

export class Editor {
  /** @type {Token[]} */
  tokens = [];
  #box;
  #area;
  #language;
  /** Each parenthesis that has a partner, with that partner. @type {Map<Token, Token>} */
  #partners = new Map();
  /** @type {Token[]} */
  #matched = [];
  /** After Escape, Tab leaves the editor, so that a keyboard is never trapped in it. */
  #tabLeaves = false;
  /** A browser tells of each line of an insertion by itself, and drawing after each would take long. */
  #isInserting = false;
  #onEdit;

  /**
   * @param {HTMLElement} box It holds a `.gutter`, a `.colored` and a text area.
   * @param {RegExp} language @param {() => void} onEdit @param {() => void} [onCaret]
   */
  constructor(box, language, onEdit, onCaret) {
    this.#box = box;
    this.#area = /** @type {HTMLTextAreaElement} */ (find("textarea", box));
    this.#language = language;
    this.#onEdit = onEdit;
    box.addEventListener("input", () => this.#isInserting || this.#edited());
    box.addEventListener("keydown", (event) => this.#press(event));
    // It is the box around both layers that scrolls. The text area must not slip against its copy.
    const onScroll = () => {
      if (!this.#area.scrollLeft && !this.#area.scrollTop) return;
      box.scrollBy(this.#area.scrollLeft, this.#area.scrollTop);
      this.#area.scrollTo(0, 0);
    };
    box.addEventListener("scroll", onScroll, { capture: true });
    // A message that appears below takes room from the editor.
    new ResizeObserver(() => document.activeElement === this.#area && this.#revealCaret()).observe(
      box,
    );
    document.addEventListener("selectionchange", () => {
      if (document.activeElement !== this.#area) return;
      this.#matchBrackets();
      onCaret?.();
    });
  }

  /** The elements for a new editor. @param {string} label @param {string} placeholder */
  static newBox(label, placeholder) {
    const area = Object.assign(document.createElement("textarea"), {
      ariaLabel: label,
      placeholder,
      wrap: "off",
      spellcheck: false,
    });
    const layers = ["gutter", "colored"].map((name) =>
      Object.assign(element("pre", name), { ariaHidden: "true" }),
    );
    return element("div", "editor scroller", ...layers, area);
  }

  get text() {
    return this.#area.value;
  }

  /** This is no edit. The text area is a new one, whose undo history has nothing of the last text. @param {string} text */
  open(text) {
    const [old, hasFocus] = [this.#area, document.activeElement === this.#area];
    this.#area = /** @type {HTMLTextAreaElement} */ (old.cloneNode());
    old.replaceWith(Object.assign(this.#area, { value: text }));
    if (old.readOnly) Object.assign(this.#area, { readOnly: false, placeholder: "" });
    this.#area.setSelectionRange(0, 0);
    if (hasFocus) this.#area.focus();
    this.#box.scrollTo(0, 0);
    this.#draw();
  }

  /** The same, for a newer version of the text, which stays where it was scrolled to. @param {string} text */
  openInPlace(text) {
    const [{ scrollLeft, scrollTop }, caret] = [this.#box, this.#area.selectionStart];
    this.open(text);
    this.#area.setSelectionRange(caret, caret);
    this.#box.scrollTo(scrollLeft, scrollTop);
  }

  /** Puts in another layout of the text, as an edit that can be undone. The caret stays by its code. @param {string} text */
  reformat(text) {
    const { scrollLeft, scrollTop } = this.#box;
    const passed = this.text.slice(0, this.#area.selectionStart).replace(/[\s,]/g, "").length;
    const last = Array.from(text.matchAll(/[^\s,]/g))[passed - 1];
    const caret = last ? last.index + 1 : 0;
    this.#area.focus();
    this.#area.select();
    this.#type(text);
    this.#area.setSelectionRange(caret, caret);
    this.#box.scrollTo(scrollLeft, scrollTop);
    this.#revealCaret();
  }

  /** @param {import("./problems.js").Position} position */
  offsetOf({ line, utf16Column }) {
    return offsetsIn(this.text)(line - 1, utf16Column - 1);
  }

  /** @param {import("./problems.js").Position} position */
  moveToPosition(position) {
    this.moveTo(this.offsetOf(position));
  }

  /** @param {number} offset */
  moveTo(offset) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(offset, offset);
    const token =
      this.tokens.find(({ end, kind }) => end > offset && kind !== "blank") ?? this.tokens.at(-1);
    token?.node.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** The tokens that the caret touches. */
  tokensAtCaret() {
    const caret = this.#area.selectionStart;
    return this.tokens.filter((token) => token.start <= caret && caret <= token.end);
  }

  #edited() {
    this.#draw();
    this.#onEdit();
  }

  #draw() {
    this.tokens = highlight(find(".colored", this.#box), this.text, this.#language);
    find(".gutter", this.#box).textContent = this.text
      .split("\n")
      .map((_, index) => index + 1)
      .join("\n");
    this.#partners.clear();
    const open = [];
    for (const token of this.tokens) {
      if (token.text === "(") open.push(token);
      const partner = token.text === ")" && open.pop();
      if (partner) this.#partners.set(token, partner).set(partner, token);
    }
    this.#matchBrackets();
  }

  #matchBrackets() {
    for (const token of this.#matched) token.node.classList.remove("matched");
    const bracket = this.tokensAtCaret().find((token) => this.#partners.has(token));
    const partner = bracket && this.#partners.get(bracket);
    this.#matched = bracket && partner ? [bracket, partner] : [];
    for (const token of this.#matched) token.node.classList.add("matched");
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const tabLeaves = this.#tabLeaves;
    if (event.key !== "Shift") this.#tabLeaves = event.key === "Escape";
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const { selectionStart: start, selectionEnd: end } = this.#area;
    const isTab = event.key === "Tab" && !tabLeaves;
    if (isTab && start < end) this.#indentLines(event.shiftKey);
    else if (isTab && !event.shiftKey) this.#type(this.#isInString(start) ? "\t" : INDENT);
    else if (event.key === "Enter" && !event.shiftKey) this.#type(`\n${this.#indentation(start)}`);
    else return;
    event.preventDefault();
    this.#revealCaret();
  }

  /** @param {number} caret */
  #isInString(caret) {
    return this.tokens.some(
      ({ kind, start, end }) => kind === "string" && start < caret && caret < end,
    );
  }

  /** The browser does that only for what it types itself. */
  #revealCaret() {
    const lines = this.text.slice(0, this.#area.selectionEnd).split("\n");
    const marker = element("span", "caret", " ");
    const colored = find(".colored", this.#box);
    const { lineHeight, paddingTop, paddingLeft } = getComputedStyle(colored);
    marker.style.top = `calc(${paddingTop} + ${lines.length - 1} * ${lineHeight})`;
    marker.style.left = `calc(${paddingLeft} + ${lines.at(-1)?.length}ch)`;
    colored.append(marker);
    marker.scrollIntoView({ block: "nearest", inline: "nearest" });
    marker.remove();
  }

  /** @param {number} caret */
  #indentation(caret) {
    if (this.#language === EGG)
      return eggIndentation(this.text, caret, this.tokens, this.#partners);
    return javaScriptIndentation(this.text, caret);
  }

  /** Moves each line that the selection touches one step. @param {boolean} isOutward */
  #indentLines(isOutward) {
    const { text } = this;
    const start = text.slice(0, this.#area.selectionStart).lastIndexOf("\n") + 1;
    const lineEnd = text.indexOf("\n", this.#area.selectionEnd - 1);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const lines = text.slice(start, end);
    const moved = isOutward
      ? lines.replace(/^(?: {1,2}|\t)/gm, "")
      : lines.replace(/^(?=.)/gm, INDENT);
    if (moved === lines) return;
    this.#area.setSelectionRange(start, end);
    this.#type(moved);
    this.#area.setSelectionRange(start, start + moved.length);
  }

  /** `execCommand` is old, but it is the only way to type that keeps the undo history. @param {string} text */
  #type(text) {
    this.#isInserting = true;
    if (
      !(isLong(text) && this.#insertAtOnce(text)) &&
      !document.execCommand("insertText", false, text)
    )
      this.#area.setRangeText(text, this.#area.selectionStart, this.#area.selectionEnd, "end");
    this.#isInserting = false;
    this.#edited();
  }

  /**
   * Chrome's `insertText` takes time for each line that grows with the whole text. Its `insertHTML` does not, and
   * other browsers refuse that here. Returns whether it has worked. @param {string} text
   */
  #insertAtOnce(text) {
    const { value, selectionStart: start, selectionEnd: end } = this.#area;
    const html = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    if (!document.execCommand("insertHTML", false, html)) return false;
    // The text matters more than the history.
    const wanted = value.slice(0, start) + text + value.slice(end);
    if (this.#area.value !== wanted) this.#area.value = wanted;
    return true;
  }
}
