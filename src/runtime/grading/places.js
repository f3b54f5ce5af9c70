// Finds the line of a reader's file that an error comes from.
const { Number, String, SyntaxError, encodeURIComponent } = globalThis;

/** @typedef {import("./loading.js").File} File */

/** The function that `edits.rs` adds to each file. Its line is none of the reader's. */
const OUR_FUNCTION = "$eggcScope";

/** A file's name in stack traces. @param {string} name */
export const urlOf = (name) => `eggc:reader/${encodeURIComponent(name).replaceAll(/['()]/g, "-")}`;

/**
 * The innermost frame of a stack that lies in one of the files.
 * @param {any} error @param {File[]} files
 * @returns {{ file: File, line: number, text: string } | undefined}
 */
export function placeOf(error, files) {
  for (const frame of String(error?.stack).split("\n")) {
    if (frame.includes(OUR_FUNCTION)) continue;
    for (const file of files) {
      const line = Number.parseInt(frame.split(`${urlOf(file.name)}:`)[1]);
      if (line) return { file, line, text: `${file.name}:${line}` };
    }
  }
}

/**
 * Loads a file. Some syntax errors, such as a name that is declared twice, only the engine finds, and it
 * does not say where. Their line is the last of the shortest start of the file that has the same error.
 * @template T
 * @param {() => T} load @param {File} file @param {(code: string) => unknown} parse It must not run the code.
 */
export function placingSyntaxError(load, file, parse) {
  try {
    return load();
  } catch (thrown) {
    const lines = file.code.split("\n");
    const messageUpTo = (/** @type {number} */ line) =>
      errorIn(lines.slice(0, line).join("\n"), parse);
    if (thrown instanceof SyntaxError && messageUpTo(lines.length) === thrown.message) {
      const line = lowest(1, lines.length, (line) => messageUpTo(line) === thrown.message);
      thrown.stack = `${urlOf(file.name)}:${line}`;
    }
    throw thrown;
  }
}

/** @param {string} code @param {(code: string) => unknown} parse */
function errorIn(code, parse) {
  try {
    parse(code);
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}

/** A binary search. @param {number} low @param {number} high It passes the test. @param {(number: number) => boolean} passes */
function lowest(low, high, passes) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
