// Shows a program's output and its errors on the page that `--format html` makes, as text.
import { countsOf, describe, isOverflow } from "../ending.js";
import { formatLine } from "./inspect.js";
import { framesOf } from "./stack.js";

/**
 * Where each piece of the program's JavaScript came from. A place such as "0:2:9" is a file's number, a line
 * and a column.
 * @typedef {object} Places
 * @property {string[]} files
 * @property {[string, number, number][]} hosts The name of each host module, the line before its text, and its
 *   number of lines.
 * @property {string[]} lines For each line of the script, its pieces. "5:0:2:9" says that the code from
 *   column 5 on is from that place. A lone column says that it is from none.
 * @property {Record<string, string>} hints The help for an error at a place.
 * @property {Record<string, number>} keys The index that the author wrote, where the code reads a field.
 * @property {string} overflow The help for a stack overflow.
 */

/** The program's `<script>` tag stands this many lines below the landmark. */
const LINES_TO_PROGRAM = 2;

/** @param {Places} places @param {Error} landmark It was made on a known line of this page. */
export function showOnPage(places, landmark) {
  const output = Object.assign(document.createElement("pre"), { id: "output" });
  const errors = Object.assign(document.createElement("pre"), { id: "error", role: "alert" });

  // They stand after the body. So they outlast its contents, and the program's own ids are found first.
  function attach() {
    if (!output.isConnected || !errors.isConnected)
      document.documentElement?.append(output, errors);
    addEventListener("error", showError);
    addEventListener("unhandledrejection", showError);
  }
  attach();
  // A late `document.write` starts a new page, without our listeners.
  new MutationObserver(attach).observe(document, { childList: true });

  const log = console.log;
  console.log = (...values) => {
    log(...values);
    attach();
    output.append(`${values.map((value) => formatLine(value)).join(" ")}\n`);
  };

  /** How often each error has come. @type {Map<string, number>} */
  const counts = new Map();
  /** @param {Partial<ErrorEvent & PromiseRejectionEvent>} event */
  function showError({ error, message, reason }) {
    const thrown = error ?? message ?? reason;
    const text = report(thrown, places, landmark).join("\n    ");
    counts.set(text, (counts.get(text) ?? 0) + 1);
    attach();
    errors.textContent = "";
    for (const [text, count] of counts)
      errors.append(count > 1 ? `${text}\n    (${count} times)\n` : `${text}\n`);
  }
}

/** An error, its place in the Egg, and any hint. @param {unknown} thrown @param {Places} places @param {Error} landmark */
function report(thrown, places, landmark) {
  const [{ url, line: landmarkLine } = { url: "", line: 0 }] = framesOf(landmark);
  const inEgg = [];
  let inHost;
  for (const frame of framesOf(thrown)) {
    const line = frame.line - landmarkLine - LINES_TO_PROGRAM;
    if (frame.url !== url) continue;
    const place = placeOf(places, line, frame.column);
    if (place) inEgg.push(place);
    for (const [name, start, count] of places.hosts)
      if (!inEgg.length && line > start && line <= start + count)
        inHost ??= `at ${name}:${line - start}`;
  }
  const named = (/** @type {string} */ place) =>
    place.replace(/\d+/, (file) => places.files[+file]);

  // A wrong count is found inside the function, and an overflow on entering it. Both are the call's fault.
  const [innermost, caller = innermost] = inEgg;
  const counts = countsOf(thrown);
  const place = counts || isOverflow(thrown) ? caller : innermost;
  let help = isOverflow(thrown) ? places.overflow : places.hints[place];
  if (counts && place)
    help = `\`fun\` at ${named(innermost)} takes ${counts.takes} and was given ${counts.given}`;

  let text = describe(thrown, formatLine);
  if (place in places.keys) text = text.replace(/'.*?'/, `'${places.keys[place]}'`);
  return [text, inHost, place && `at ${named(place)}`, help && `help: ${help}`].filter(Boolean);
}

/** @param {Places} places @param {number} line From 0. @param {number} column From 1. */
function placeOf({ lines }, line, column) {
  const pieces = (lines[line] ?? "").split(" ").map((piece) => piece.split(":"));
  return pieces
    .findLast(([start]) => +start <= column)
    ?.slice(1)
    .join(":");
}
