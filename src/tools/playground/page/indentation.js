// How far in a new line starts.

/** @typedef {import("./tokens.js").Token} Token */

export const INDENT = "  ";

/** @param {string} text @param {number} offset */
const lineUpTo = (text, offset) => text.slice(0, offset).split("\n").at(-1) ?? "";

/** @param {string} line */
const marginOf = (line) => line.replace(/\S.*/, "");

/**
 * Under the first argument of the open call, or one step in for a body.
 * @param {string} text @param {number} caret @param {Token[]} tokens @param {Map<Token, Token>} partners
 */
export function eggIndentation(text, caret, tokens, partners) {
  const holdsCaret = (/** @type {Token} */ token) =>
    token.start < caret &&
    (caret < token.end || (caret === token.end && !/^"[^]*"$/.test(token.text)));
  if (tokens.some((token) => token.kind === "string" && holdsCaret(token))) return "";

  const isOpen = (/** @type {Token} */ token) =>
    token.text === "(" && token.start < caret && (partners.get(token)?.start ?? caret) >= caret;
  const index = tokens.findLastIndex(isOpen);
  if (index < 0) return "";
  const { start, end } = tokens[index];
  const before = lineUpTo(text, start);
  const hasBody = /^(fun|while|define)$/.test(tokens[index - 1]?.text);
  const isEmptySoFar = /^ *(\n|#|$)/.test(text.slice(end, caret));
  return hasBody || isEmptySoFar ? marginOf(before) + INDENT : " ".repeat(before.length + 1);
}

/** As the line before, and one step more after a `{`. @param {string} text @param {number} caret */
export function javaScriptIndentation(text, caret) {
  const line = lineUpTo(text, caret);
  return marginOf(line) + (line.trimEnd().endsWith("{") ? INDENT : "");
}
