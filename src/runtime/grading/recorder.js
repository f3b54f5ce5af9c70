// Keeps what a reader's interpreter prints, and tells how its runs end.
import { endWithValue, isOverflow } from "../ending.js";
import { Halt, Recording } from "../recording.js";
import { shown, treeText } from "./trees.js";

export class Recorder {
  /** @type {import("./units.js").Unit[]} */
  units = [];
  /** Of the present run, or of the loading before it. */
  recording = new Recording();
  /** What statements threw while they loaded. @type {{ message: string, isDefinition: boolean }[]} */
  mishaps = [];
  #isLoading = false;

  startLoading() {
    this.recording = new Recording();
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
        if (this.#isLoading) this.recording = new Recording();
      },
    };
  }

  /** An error in one line, and the innermost place in the reader's files. @param {any} thrown */
  describe(thrown) {
    const isError = typeof thrown?.message === "string";
    const text = isError ? `${thrown.name ?? "Error"}: ${thrown.message}` : shown(thrown);
    const place = this.#placeOf(thrown);
    return text.split("\n")[0] + (place ? `\n  at ${place}` : "");
  }

  /** @param {any} thrown */
  #placeOf(thrown) {
    for (const frame of String(thrown?.stack).split("\n")) {
      for (const unit of this.units) {
        const line = Number.parseInt(frame.split(`${unit.url}:`)[1]);
        if (line) return unit.place(line);
      }
    }
    // A syntax error may have no stack.
    const broken = this.units.flatMap((unit) => unit.parts).find((part) => part.brokenLine);
    return broken && `${broken.name}:${broken.brokenLine}, or below`;
  }

  /** @param {() => unknown} action */
  async record(action) {
    this.recording = new Recording();
    this.#isLoading = false;
    try {
      await action();
      return this.recording.finish(endWithValue());
    } catch (thrown) {
      if (isOverflow(thrown)) return this.recording.finish({ kind: "overflow" });
      return this.recording.finish({ kind: "failed", message: this.describe(thrown) });
    }
  }

  /** A run whose output is a parser's tree. @param {Function | undefined} parse @param {string} program */
  async recordTree(parse, program) {
    let output = "";
    const { end } = await this.record(() => {
      output = treeText(parse?.(program));
    });
    return { output, end };
  }
}
