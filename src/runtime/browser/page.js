// Shows a program's output and its errors on the page that `--format html` makes, as text.
import { countsOf, describe } from "../ending.js";
import { formatLine } from "./inspect.js";
import { framesOf } from "./stack.js";

/**
 * Where each piece of the program's JavaScript came from.
 * @typedef {object} Places
 * @property {string[]} files
 * @property {string[]} lines For each line of the script, its pieces. "5:0:2:9" says that the code from
 *   column 5 on is from file 0, line 2, column 9. A lone column says that it is from none.
 */

/** The program's `<script>` tag stands this many lines below the landmark. */
const LINES_TO_PROGRAM = 2;

/** @param {Places} places @param {Error} landmark It was made on a known line of this page. */
export function showOnPage(places, landmark) {
  const log = console.log;
  console.log = (...values) => {
    log(...values);
    const line = values.map((value) => formatLine(value)).join(" ");
    document.getElementById("output")?.append(`${line}\n`);
  };

  /** @param {unknown} thrown */
  function showError(thrown) {
    const lines = [describe(thrown, formatLine), ...explanation(thrown, places, landmark)];
    document.getElementById("error")?.append(`${lines.join("\n    ")}\n`);
  }
  addEventListener("error", ({ error, message }) => showError(error ?? message));
  addEventListener("unhandledrejection", ({ reason }) => showError(reason));
}

/** The place of an error in the Egg, and any hint. @param {unknown} thrown @param {Places} places @param {Error} landmark */
function explanation(thrown, places, landmark) {
  const [{ url, line: landmarkLine } = { url: "", line: 0 }] = framesOf(landmark);
  const inEgg = [];
  for (const frame of framesOf(thrown)) {
    const line = frame.line - landmarkLine - LINES_TO_PROGRAM;
    const place = frame.url === url && placeOf(places, line, frame.column);
    if (place) inEgg.push(place);
  }
  const [innermost, caller] = inEgg;
  if (!innermost) return [];

  const counts = countsOf(thrown);
  if (!counts) return [`at ${innermost}`];
  // A wrong count is found inside the function, but it is the caller's fault, if that is Egg too.
  return [
    `at ${caller ?? innermost}`,
    `help: \`fun\` at ${innermost} takes ${counts.takes} and was given ${counts.given}`,
  ];
}

/** @param {Places} places @param {number} line From 0. @param {number} column From 1. */
function placeOf({ files, lines }, line, column) {
  const pieces = (lines[line] ?? "").split(" ").map((piece) => piece.split(":").map(Number));
  const [, file, ...position] = pieces.findLast(([start]) => start <= column) ?? [];
  return file === undefined ? undefined : [files[file], ...position].join(":");
}
