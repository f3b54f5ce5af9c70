// Tells where in a reader's files an error comes from, and whether they threw it on purpose.
import { urlOf } from "./loading.js";
import { shown } from "./trees.js";

/** @typedef {import("./loading.js").File} File */

/**
 * The innermost frame of a stack that lies in one of the files.
 * @param {any} error @param {Iterable<File>} files
 * @returns {{ file: File, line: number, text: string } | undefined}
 */
export function placeOf(error, files) {
  const all = [...files];
  for (const frame of String(error?.stack).split("\n")) {
    for (const file of all) {
      const line = Number.parseInt(frame.split(`${urlOf(file.name)}:`)[1]);
      if (line) return { file, line, text: `${file.name}:${line}` };
    }
  }
}

/** An error in one line, and its place in another. @param {any} thrown @param {Iterable<File>} files */
export function describe(thrown, files) {
  const isError = typeof thrown?.message === "string";
  const text = isError ? `${thrown.name ?? "Error"}: ${thrown.message}` : shown(thrown);
  const place = placeOf(thrown, files);
  return text.split("\n")[0] + (place ? `\n  at ${place.text}` : "");
}

/**
 * `Accident` in `src/tools/runs/mod.rs` explains the answers.
 * @param {any} thrown @param {Iterable<File>} files @param {string} program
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
