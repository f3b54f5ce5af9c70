// Shows a run-time error as `eggc run` does, where a click on any place leads there.
import { element } from "./dom.js";
import { underline, withExtrasBox } from "./problems.js";

/**
 * @typedef {import("./problems.js").Position} Position
 * @typedef {object} Report
 * @property {import("./problems.js").Diagnostic & { rendered: string }} diagnostic
 * @property {{ text: string, place: Position | null }[]} calls
 */

/** @param {Report} report @param {import("./editor.js").Editor} editor */
export function failureView({ diagnostic, calls }, editor) {
  const source = editor.text;
  /** @param {string} text @param {Position | null | undefined} place */
  function line(text, place) {
    if (!place) return element("span", "", text);
    const button = element("button", "", text);
    button.title = "Go to this place";
    button.addEventListener("click", () => editor.text === source && editor.moveToPosition(place));
    return button;
  }
  underline(diagnostic, editor);
  const lines = calls.map(({ text, place }) => line(`    ${text}`, place));
  const report = diagnostic.rendered.replace(/^ *= help: .*/m, withExtrasBox);
  return element("div", "thrown", line(report, diagnostic.labels[0]?.start), ...lines);
}
