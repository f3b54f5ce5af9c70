// Words an error of a reader's code, and tells whether they threw it on purpose.
import { placeOf } from "./places.js";
import { shown } from "./trees.js";

const { ReferenceError } = globalThis;

/** @typedef {import("./loading.js").File} File */

/** An error in one line, and its place in another. @param {any} thrown @param {File[]} files */
export function describe(thrown, files) {
  const isError = typeof thrown?.message === "string";
  const text = isError ? `${thrown.name ?? "Error"}: ${thrown.message}` : shown(thrown);
  const place = placeOf(thrown, files);
  return text.split("\n")[0] + (place ? `\n  at ${place.text}` : "");
}

/**
 * `Accident` in `src/tools/runs/mod.rs` explains the answers.
 * @param {any} thrown @param {File[]} files @param {string} program
 */
export function accidentOf(thrown, files, program) {
  const place = placeOf(thrown, files);
  if (!place) return undefined;
  // The second wording is Safari's. The reader's code may have added to the message.
  const [, name, otherName] =
    /^([\w$]+) is not defined|^Can't find variable: ([\w$]+)/.exec(thrown.message) ?? [];
  const missing = name ?? otherName;
  // A compiler leaves it to JavaScript to find that one of the program's words is not defined.
  const isOwnName = place.file.identifiers.includes(missing) && !program.includes(missing);
  if (thrown instanceof ReferenceError && isOwnName) return "misspelling";
  return place.file.throwingLines.includes(place.line) ? undefined : "crash";
}
