// An error with the calls that led to it, as `Failure` in `src/tools/runs/failure.rs` reads it.
import { countsOf, describe, isOverflow } from "./ending.js";

/** The name that compiled code has in stack traces. */
export const PROGRAM_NAME = "eggc:program";

/**
 * Lines and columns count from 1.
 * @typedef {object} Frame
 * @property {string} function Its name in the JavaScript.
 * @property {number[]} position
 * @property {number[]} [functionPosition] Only V8 tells where the function starts.
 */

/** @param {any} thrown @param {import("./ending.js").Show} show */
export function failureOf(thrown, show) {
  // V8 hands over the frames when the stack is first read. If it has been read already, it is just text.
  Error.prepareStackTrace = (_error, sites) => sites;
  const stack = thrown?.stack;
  return {
    text: describe(thrown, show),
    isOverflow: isOverflow(thrown),
    counts: countsOf(thrown),
    frames: Array.isArray(stack) ? framesOfSites(stack) : framesOfText(String(stack), PROGRAM_NAME),
  };
}

/** @param {any[]} sites @returns {Frame[]} */
function framesOfSites(sites) {
  return sites
    .filter((site) => site.getScriptNameOrSourceURL() === PROGRAM_NAME)
    .map((site) => ({
      function: site.getFunctionName() ?? "",
      position: [site.getLineNumber(), site.getColumnNumber()],
      functionPosition: [site.getEnclosingLineNumber(), site.getEnclosingColumnNumber()],
    }));
}

/**
 * A line is like `    at name (eggc:program:4:12)` in V8, and like `name@eggc:program:4:12` in Firefox and Safari.
 * @param {string} stack @param {string} scriptName
 * @returns {Frame[]}
 */
export function framesOfText(stack, scriptName) {
  const pattern = `^(?:(.*)@|\\s+at (?:(.*) \\()?)${scriptName}:(\\d+):(\\d+)\\)?$`;
  return Array.from(
    stack.matchAll(new RegExp(pattern, "gm")),
    ([, name, v8Name = "", line, column]) => ({
      function: name === undefined ? v8Name : nameOfFirefox(name),
      position: [Number(line), Number(column)],
    }),
  );
}

/** Firefox calls a function without a name `outer/<`, and the script's own wrapper has none either. @param {string} name */
function nameOfFirefox(name) {
  return name.endsWith("<") && name !== "<" ? "fun" : name.replace(/^<$|.*\//, "");
}
