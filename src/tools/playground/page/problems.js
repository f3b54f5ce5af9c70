// Shows diagnostics: underlined at their place, and in a list below the editor.
import { element, fill, find, withCode } from "./dom.js";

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
  const items = diagnostics.map((diagnostic) => {
    const {
      severity,
      message,
      help,
      line,
      column,
      labels: [spot],
    } = diagnostic;
    const place = spot ? `${line}:${column} ` : "";
    const button = element(
      "button",
      severity,
      element("strong", "", place + severity),
      ...withCode(message),
    );
    if (help) button.append(element("small", "", ...withCode(help)));
    if (spot) button.addEventListener("click", () => editor.moveToPosition(spot.start));
    underline(diagnostic, editor);
    return element("li", "", button);
  });
  fill(find("#problems"), items);
}

/** @param {Diagnostic} diagnostic @param {import("./editor.js").Editor} editor */
export function underline({ severity, labels: [spot] }, editor) {
  if (!spot) return;
  const [start, end] = [editor.offsetOf(spot.start), editor.offsetOf(spot.end)];
  for (const token of editor.tokens) {
    if (token.kind !== "blank" && token.start < end && start < token.end)
      token.node.classList.add(severity);
  }
}
