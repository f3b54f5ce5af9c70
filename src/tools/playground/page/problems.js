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
 * @property {{ message: string, start: Position, end: Position }[]} labels
 */

/** Here the box does what the line does. @param {string} help */
export const withExtrasBox = (help) =>
  help.replace('start the file with `#import "eggc/extras"`', "tick Extras, or $&");

/** @param {Diagnostic[]} diagnostics @param {import("./editor.js").Editor} editor */
export function showProblems(diagnostics, editor) {
  for (const { node } of editor.tokens) node.classList.remove("error", "warning");
  const list = find("#problems");
  const hadFocus = list.contains(document.activeElement);
  fill(
    list,
    diagnostics.map((diagnostic) => itemFor(diagnostic, editor)),
  );
  for (const diagnostic of diagnostics) underline(diagnostic, editor);
  if (hadFocus) find("button", list)?.focus();
}

/** @param {Diagnostic} diagnostic @param {import("./editor.js").Editor} editor */
function itemFor({ severity, message, help, line, column, labels }, editor) {
  const [spot, ...others] = labels;
  const place = spot ? `${line}:${column} ` : "";
  const button = element(
    "button",
    severity,
    element("strong", "", place + severity),
    ...withCode(message),
  );
  if (spot?.message) button.append(element("small", "", ...withCode(spot.message)));
  if (help) button.append(element("small", "", ...withCode(withExtrasBox(help))));
  if (spot) button.addEventListener("click", () => editor.moveToPosition(spot.start));

  const otherPlaces = others.map(({ start, message }) => {
    const other = element("button", "other", `line ${start.line}: `, ...withCode(message));
    other.addEventListener("click", () => editor.moveToPosition(start));
    return other;
  });
  return element("li", "", button, ...otherPlaces);
}

/** @param {Diagnostic} diagnostic @param {import("./editor.js").Editor} editor */
export function underline({ severity, labels: [spot] }, editor) {
  if (!spot) return;
  const end = editor.offsetOf(spot.end);
  // Where something is missing, the token before the gap is marked.
  const start = Math.min(editor.offsetOf(spot.start), end - 1);
  for (const token of editor.tokens) {
    if (token.kind !== "blank" && token.start < end && start < token.end)
      token.node.classList.add(severity);
  }
}
