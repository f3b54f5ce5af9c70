// The Egg editor: a text area over a highlighted copy, with bracket matching and auto-indent.
import { find, offsetsIn } from "./dom.js";
import { EGG, highlight } from "./tokens.js";

/** @typedef {import("./tokens.js").Token} Token */

const INDENT = "  ";

export class Editor {
  area = /** @type {HTMLTextAreaElement} */ (find("#source"));
  /** @type {Token[]} */
  tokens = [];
  /** Each parenthesis that has a partner, with that partner. @type {Map<Token, Token>} */
  #partners = new Map();
  /** @type {Token[]} */
  #matched = [];
  /** After Escape, Tab leaves the editor, so that a keyboard is never trapped in it. */
  #tabLeaves = false;

  /** @param {() => void} onChange @param {() => void} onCaret */
  constructor(onChange, onCaret) {
    const box = find("#editor");
    box.addEventListener("input", () => {
      this.#draw();
      onChange();
    });
    box.addEventListener("keydown", (event) => this.#press(event));
    // It is the box around both layers that scrolls. The text area must not slip against its copy.
    const onScroll = () => {
      if (!this.area.scrollLeft && !this.area.scrollTop) return;
      box.scrollBy(this.area.scrollLeft, this.area.scrollTop);
      this.area.scrollTo(0, 0);
    };
    box.addEventListener("scroll", onScroll, { capture: true });
    document.addEventListener("selectionchange", () => {
      if (document.activeElement !== this.area) return;
      this.#matchBrackets();
      onCaret();
    });
  }

  get text() {
    return this.area.value;
  }

  /** In a new text area, whose undo history has nothing of the last program. @param {string} text */
  open(text) {
    const [old, hasFocus] = [this.area, document.activeElement === this.area];
    this.area = /** @type {HTMLTextAreaElement} */ (old.cloneNode());
    old.replaceWith(Object.assign(this.area, { value: text, readOnly: false, placeholder: "" }));
    this.area.setSelectionRange(0, 0);
    if (hasFocus) this.area.focus();
    this.area.dispatchEvent(new Event("input", { bubbles: true }));
  }

  /** The same as an edit, so that it can be undone. @param {string} text */
  replace(text) {
    this.area.focus();
    this.area.select();
    this.#type(text);
    this.moveTo(0);
    find("#editor").scrollTo(0, 0);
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
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset, offset);
    this.tokens
      .find((token) => token.end > offset)
      ?.node.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  /** The tokens that the caret touches. */
  tokensAtCaret() {
    const caret = this.area.selectionStart;
    return this.tokens.filter((token) => token.start <= caret && caret <= token.end);
  }

  #draw() {
    this.tokens = highlight(find("#egg"), this.text, EGG);
    find("#gutter").textContent = this.text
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
    this.#tabLeaves = event.key === "Escape";
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing)
      return;
    if (event.key === "Enter") this.#type("\n" + this.#indentation());
    else if (event.key === "Tab" && !tabLeaves) this.#type(INDENT);
    else return;
    event.preventDefault();
  }

  /** A new line goes under the first argument of the open call, or one step in for a body. */
  #indentation() {
    const caret = this.area.selectionStart;
    const isInString = (/** @type {Token} */ token) =>
      token.kind === "string" &&
      token.start < caret &&
      (caret < token.end || !/^"[^]*"$/.test(token.text));
    if (this.tokensAtCaret().some(isInString)) return "";

    const isOpen = (/** @type {Token} */ token) =>
      token.text === "(" &&
      token.start < caret &&
      (this.#partners.get(token)?.start ?? caret) >= caret;
    const index = this.tokens.findLastIndex(isOpen);
    if (index < 0) return "";
    const { start, end } = this.tokens[index];
    const before = this.text.slice(0, start).split("\n").at(-1) ?? "";
    const hasBody = /^(fun|while|define)$/.test(this.tokens[index - 1]?.text);
    const isEmptySoFar = /^ *(\n|#|$)/.test(this.text.slice(end, caret));
    return hasBody || isEmptySoFar
      ? before.replace(/\S.*/, "") + INDENT
      : " ".repeat(before.length + 1);
  }

  /** `execCommand` is old, but it is the only way to type that keeps the undo history. @param {string} text */
  #type(text) {
    if (document.execCommand("insertText", false, text)) return;
    this.area.setRangeText(text, this.area.selectionStart, this.area.selectionEnd, "end");
    this.area.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
