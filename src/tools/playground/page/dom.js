// Small helpers for the page. Text only ever enters it as text.

/** @param {string} selector @param {ParentNode} [parent] */
export function find(selector, parent = document) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Takes any number of children, which `replaceChildren(...all)` does not. @param {Element} parent @param {Iterable<Node | string>} children */
export function fill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/**
 * Returns a function from a line and a column, both counted from 0, to an offset in the text.
 * @param {string} text
 * @returns {(line: number, column: number) => number}
 */
export function offsetsIn(text) {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), (newline) => newline.index + 1)];
  return (line, column) => starts[line] + column;
}

/** Messages put code in backticks. @param {string} text */
export function withCode(text) {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? element("code", "", part) : part));
}
