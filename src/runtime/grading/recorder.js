// Keeps what a reader's interpreter prints, and tells how its runs end.
import { shown, treeText } from "./trees.js";

/** @typedef {{ kind: string, message?: string, text?: string, status?: number }} End */

const MOST_OUTPUT = 1 << 20;

/** Thrown through the reader's code to end a run. */
class Halt {}

export class Recorder {
  /** @type {import("./units.js").Unit[]} */
  units = [];
  output = "";
  /** How the run has ended, even if the reader's code goes on. @type {End | undefined} */
  end;
  /** What statements threw while they loaded. @type {{ message: string, isDefinition: boolean }[]} */
  mishaps = [];
  #isLoading = false;

  /** @param {string} text */
  write(text) {
    if (!this.end) this.output += text;
    if (this.end || this.output.length > MOST_OUTPUT) this.halt({ kind: "flood" });
  }

  /** @param {End} end @returns {never} */
  halt(end) {
    this.end ??= end;
    throw new Halt();
  }

  startLoading() {
    this.#clear();
    this.mishaps = [];
    this.#isLoading = true;
  }

  /** The variable `$eggc` of a unit that is about to run. @param {import("./subject.js").Loaded} loaded */
  hooks(loaded) {
    return {
      expose: (/** @type {import("./subject.js").Scope} */ scope) => loaded.scopes.push(scope),
      isLoading: () => this.#isLoading,
      note: (/** @type {unknown} */ thrown, /** @type {boolean} */ isDefinition) => {
        if (!(thrown instanceof Halt))
          this.mishaps.push({ message: this.describe(thrown), isDefinition });
        if (this.#isLoading) this.#clear();
      },
    };
  }

  #clear() {
    [this.output, this.end] = ["", undefined];
  }

  /** An error in one line, and the innermost place in the reader's files. @param {any} thrown */
  describe(thrown) {
    const isError = typeof thrown?.message === "string";
    const text = isError ? `${thrown.name ?? "Error"}: ${thrown.message}` : shown(thrown);
    const places = String(thrown?.stack)
      .split("\n")
      .flatMap((frame) =>
        this.units.map((unit) => {
          const line = Number.parseInt(frame.split(`${unit.url}:`)[1]);
          return line && unit.place(line);
        }),
      );
    const broken = this.units.flatMap((unit) => unit.parts).find((part) => part.brokenLine);
    const place =
      places.find(Boolean) ?? (broken && `${broken.name}:${broken.brokenLine}, or below`);
    return text.split("\n")[0] + (place ? `\n  at ${place}` : "");
  }

  /** @param {() => unknown} action */
  async record(action) {
    this.#clear();
    this.#isLoading = false;
    try {
      await action();
    } catch (/** @type {any} */ thrown) {
      const isOverflow = /call stack size|too much recursion/.test(thrown?.message);
      this.end ??= isOverflow
        ? { kind: "overflow" }
        : { kind: "failed", message: this.describe(thrown) };
    }
    return {
      output: this.output.slice(0, MOST_OUTPUT),
      end: this.end ?? { kind: "value", text: "" },
    };
  }

  /** A run whose output is a parser's tree. @param {Function | undefined} parse @param {string} program */
  async recordTree(parse, program) {
    let output = "";
    const { end } = await this.record(() => (output = treeText(parse?.(program))));
    return { output, end };
  }
}
