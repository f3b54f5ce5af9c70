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
    frames: Array.isArray(stack) ? framesOfSites(stack) : framesOfFirefoxOrSafari(String(stack)),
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

/** Each line is like `name@eggc:program:4:12`. @param {string} stack @returns {Frame[]} */
function framesOfFirefoxOrSafari(stack) {
  const frames = stack.matchAll(new RegExp(`^(.*)@${PROGRAM_NAME}:(\\d+):(\\d+)$`, "gm"));
  return Array.from(frames, ([, name, line, column]) => ({
    // Firefox calls a function without a name `outer/<`, and the script's own wrapper has none either.
    function: name.endsWith("<") && name !== "<" ? "fun" : name.replace(/^<$|.*\//, ""),
    position: [Number(line), Number(column)],
  }));
}
