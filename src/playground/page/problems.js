// Shows diagnostics: underlined at their place, and in a list below the editor.
import { element, fill, find, offsetsIn, withCode } from "./dom.js";

/**
 * @typedef {{ line: number, utf16Column: number }} Position
 * @typedef {object} Diagnostic
 * @property {string} severity
 * @property {string} message
 * @property {string | null} [help]
 * @property {number | null} [line]
 * @property {number | null} [column]
 * @property {{ start: Position, end: Position }[]} labels
 */

/** @param {Diagnostic[]} diagnostics @param {import("./editor.js").Editor} editor */
export function showProblems(diagnostics, editor) {
  const offsets = offsetsIn(editor.text);
  const offsetOf = (/** @type {Position} */ { line, utf16Column }) =>
    offsets(line - 1, utf16Column - 1);

  const items = diagnostics.map(({ severity, message, help, line, column, labels: [spot] }) => {
    const place = spot ? `${line}:${column} ` : "";
    const button = element(
      "button",
      severity,
      element("strong", "", place + severity),
      ...withCode(message),
    );
    if (help) button.append(element("small", "", ...withCode(help)));
    if (spot) {
      const [start, end] = [spot.start, spot.end].map(offsetOf);
      const covered = editor.tokens.filter(
        (token) => token.kind !== "blank" && token.start < end && start < token.end,
      );
      for (const token of covered) token.node.classList.add(severity);
      button.addEventListener("click", () => editor.moveTo(start));
    }
    return element("li", "", button);
  });
  fill(find("#problems"), items);
}
