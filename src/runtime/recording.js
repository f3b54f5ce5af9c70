// Keeps what one run prints, where many runs share a process or a Web Worker.

/** @typedef {import("./ending.js").End} End */

/** A run that prints more is stopped. `MOST_OUTPUT` in `src/tools/runs/mod.rs` is the same for processes. */
export const MOST_OUTPUT = 1 << 20;

/** Debugging lines may show a whole scope at each step. */
const MOST_SKIPPED = 16 * MOST_OUTPUT;

/** Thrown through a running program to stop it. */
export class Halt {}

export class Recording {
  #output = "";
  #skipped = 0;
  /** Why the run was stopped. That stands even if it catches the `Halt` and goes on. @type {End | undefined} */
  #forcedEnd;

  /** @param {string} text */
  write(text) {
    if (this.#forcedEnd) throw new Halt();
    this.#output += text;
    if (this.#output.length > MOST_OUTPUT) this.halt({ kind: "flood" });
  }

  /** For a text that is no output of the program's, but may still be a flood. @param {string} text */
  skip(text) {
    if (this.#forcedEnd) throw new Halt();
    this.#skipped += text.length;
    if (this.#skipped > MOST_SKIPPED) this.halt({ kind: "flood" });
  }

  clear() {
    this.#output = "";
  }

  /** @param {End} end @returns {never} */
  halt(end) {
    this.#forcedEnd ??= end;
    throw new Halt();
  }

  /** A `Run`, as Rust reads it. @param {End} end How it ended, unless it was stopped. */
  finish(end) {
    return { output: this.#output.slice(0, MOST_OUTPUT), end: this.#forcedEnd ?? end };
  }
}
