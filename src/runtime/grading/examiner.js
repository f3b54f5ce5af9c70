// Runs the report card's programs in a reader's files, which it loads afresh for each. Node and the
// playground differ only in their `Platform`. `src/commands/differential/reader.rs` is the other side.
import { endWithValue, isOverflow } from "../ending.js";
import { accidentOf, describe } from "./errors.js";
import { Loading, restoreGlobals, takeOverConsole } from "./loading.js";
import { Printing } from "./printing.js";
import * as remarks from "./remarks.js";
import { Subject } from "./subject.js";
import { treeText } from "./trees.js";
import { leavesScopeToReader, waysFor } from "./ways.js";

/**
 * @typedef {import("./loading.js").File} File
 * @typedef {import("./printing.js").Rule} Rule
 * @typedef {import("./ways.js").Way} Way
 *
 * @typedef {object} Platform
 * @property {(file: File, loading: Loading) => unknown} load It may return a promise.
 * @property {() => Promise<unknown>} nextTurn Waits until all promises that can settle have.
 * @property {(values: unknown[]) => string} format As `console.log` does.
 * @property {() => void} [afterRun] It may throw, to fail the run.
 * @property {(thrown: unknown) => void} [onError] Hears of what a run or its `print` has thrown.
 *
 * @typedef {object} Setup
 * @property {File[]} files Those that the reader has named.
 * @property {File} chapter
 * @property {string[]} remarks
 * @property {boolean} prefersCompiler
 * @property {string[]} hangs The steps that have not ended on earlier tries.
 *
 * @typedef {{ program: string, isTree: boolean, twist?: "shown" | "twice" | null }} Question As in Rust.
 */

const SAMPLE = "print(42)";
const SAMPLE_OUTPUT = "42\n";

/** The step of trying the sample, which a bug may make endless too. Every other step is a statement. */
const PROBING = "probing";

export class Examiner {
  /** Of the present run, or of the loading before it. */
  printing = new Printing({ kind: "all" }, () => []);
  /** @type {Loading | undefined} */
  #loading;
  #hasChapter = false;
  /** @type {Way | undefined} */
  #way;
  /** @type {Rule} */
  #rule = { kind: "all" };
  #platform;
  #setup;

  /** @param {Platform} platform @param {Setup} setup */
  constructor(platform, setup) {
    this.#platform = platform;
    this.#setup = setup;
  }

  /**
   * Finds out what the files have, and how to use that. Returns a `Subject` for Rust, or a `problem`.
   * @param {(step: string) => void} announce Hears of each step before it is taken.
   */
  async open(announce) {
    const { files, prefersCompiler, hangs } = this.#setup;
    let subject;
    try {
      subject = await this.#load(announce);
      if (!subject.parse && !subject.run && files.some((file) => file.usesChapter)) {
        this.#hasChapter = true;
        subject = await this.#load(announce);
      }
    } catch (thrown) {
      return { problem: this.describe(thrown) };
    }
    const mishaps = this.#loading?.mishaps ?? [];
    // The chapter's `run` would be graded in place of a compiler that only borrows its parser.
    const ways = waysFor(subject, prefersCompiler || this.#hasChapter);
    if (ways.length === 0 && !subject.parse)
      return { problem: this.#nothingFound(subject, mishaps[0]?.thrown) };

    const mishap = mishaps.find(({ isDefinition }) => isDefinition);
    const described = mishap && this.describe(mishap.thrown);
    this.#way = ways[0];
    this.#rule = { kind: subject.builtins.includes("print") ? "shown" : "all" };
    if (ways.length > 0 && !hangs.includes(PROBING)) {
      announce(PROBING);
      await this.#probe(ways);
    }
    return {
      parses: Boolean(subject.parse),
      runs: Boolean(this.#way),
      makesScope: leavesScopeToReader(this.#way),
      watchesPrint: this.#rule.kind === "values",
      forms: subject.forms,
      builtins: subject.builtins,
      mishap: described,
      remarks: this.#remarks(subject),
    };
  }

  /** @param {Question} question */
  async answer({ program, isTree, twist }) {
    if (isTree) return this.#tree(program);
    const rule =
      twist === "shown" && this.#rule.kind === "values"
        ? { kind: /** @type {const} */ ("shown") }
        : this.#rule;
    return this.#run(program, this.#way, rule, twist === "twice");
  }

  /** @param {unknown} thrown */
  describe(thrown) {
    return describe(thrown, this.#files());
  }

  #files() {
    return Array.from(this.#loading?.files.values() ?? [], ({ file }) => file);
  }

  /** @param {(step: string) => void} [announce] */
  async #load(announce = () => {}) {
    const { files, chapter, hangs } = this.#setup;
    const loading = (this.#loading = new Loading({ skipped: hangs, announce }));
    this.printing = new Printing({ kind: "all" }, () => []);
    takeOverConsole((values) => {
      if (!loading.isUnderWay) this.printing.write(`${this.#platform.format(values)}\n`);
    });
    for (const file of this.#hasChapter ? [chapter, ...files] : files)
      await this.#platform.load(file, loading);
    await this.#platform.nextTurn();
    loading.finish();

    const names = new Set([...files.map(({ name }) => name), ...loading.files.keys()]);
    const subject = new Subject([...names].flatMap((name) => loading.files.get(name) ?? []));
    const skipSpace = this.#skipSpaceOf(subject);
    if (skipSpace) Object.assign(globalThis, { skipSpace: skipSpace.value });
    return subject;
  }

  /** What our chapter has to call in place of its own `skipSpace`. @param {Subject} subject */
  #skipSpaceOf(subject) {
    const hasUsualName = this.#setup.files.some(({ identifiers }) =>
      identifiers.includes("skipSpace"),
    );
    return this.#hasChapter && !hasUsualName ? subject.renamedSkipSpace() : undefined;
  }

  /** Chooses the way to run, and what counts as output, by which of them makes the sample work. @param {Way[]} ways */
  async #probe(ways) {
    for (const way of ways) {
      const rule = await this.#workingRule(way);
      if (rule) {
        [this.#way, this.#rule] = [way, rule];
        return;
      }
    }
  }

  /** @param {Way} way @returns {Promise<Rule | undefined>} */
  async #workingRule(way) {
    const outputOf = async (/** @type {string} */ program, /** @type {Rule} */ rule) =>
      (await this.#run(program, way, rule)).output;

    // A compiler's `print` gets the 42 too, but only makes the code that will write it.
    await outputOf(SAMPLE, { kind: "shown" });
    const isWrittenLater =
      this.printing.otherOutput?.text === SAMPLE_OUTPUT && !this.printing.hasPrintWritten;

    if (!isWrittenLater && (await outputOf(SAMPLE, { kind: "values" })) === SAMPLE_OUTPUT) {
      for (const program of [SAMPLE, 'print("a")']) {
        const values = await outputOf(program, { kind: "values" });
        const isAmiss =
          this.printing.swallowed || values !== (await outputOf(program, { kind: "shown" }));
        if (isAmiss) return { kind: "values" };
      }
      return { kind: "shown" };
    }

    // There is no `print` to be had, so it is the line that writes the 42 only when it is to be printed.
    await outputOf("42", { kind: "all" });
    const noisy = this.printing.writings.map(({ place }) => place);
    const all = await outputOf(SAMPLE, { kind: "all" });
    const printed = this.printing.writings.find(
      ({ place, text }) => text === SAMPLE_OUTPUT && !noisy.includes(place),
    );
    if (all === SAMPLE_OUTPUT && !printed?.place) return { kind: "all" };
    return printed && { kind: "place", place: printed.place };
  }

  /** @param {string} program @param {Way | undefined} way @param {Rule} rule @param {boolean} [isTwice] */
  async #run(program, way, rule, isTwice = false) {
    const subject = await this.#load();
    const printing = (this.printing = new Printing(rule, () => this.#files()));
    printing.watch(subject.topScope, (value) => this.#platform.format([value]));
    const run = await this.#record(program, async () => {
      if (!way) throw { name: "Not written yet", message: "there is no `evaluate` or `run`" };
      if (isTwice) {
        await way(subject, program);
        printing.recording.clear();
      }
      await way(subject, program);
    });
    return { ...run, otherOutput: printing.otherOutput };
  }

  /** A run whose output is the parser's tree. @param {string} program */
  async #tree(program) {
    const { parse } = await this.#load();
    let output = "";
    const run = await this.#record(program, async () => {
      output = treeText(await parse?.(program));
    });
    return { ...run, output };
  }

  /** @param {string} program @param {() => Promise<void>} action */
  async #record(program, action) {
    const { printing } = this;
    try {
      await action();
      this.#platform.onError?.(printing.swallowed);
      this.#platform.afterRun?.();
      return printing.recording.finish(endWithValue());
    } catch (thrown) {
      if (isOverflow(thrown)) return printing.recording.finish({ kind: "overflow" });
      this.#platform.onError?.(thrown);
      const run = printing.recording.finish({ kind: "failed", message: this.describe(thrown) });
      return { ...run, accident: accidentOf(thrown, this.#files(), program) };
    } finally {
      restoreGlobals();
    }
  }

  /** @param {Subject} subject */
  #remarks(subject) {
    const { remarks: ofFiles, hangs } = this.#setup;
    const statements = hangs.filter((step) => step !== PROBING);
    const skipSpace = this.#skipSpaceOf(subject);
    return [
      ...ofFiles,
      this.#hasChapter && remarks.CHAPTER_SUPPLIED,
      skipSpace && remarks.takenForSkipSpace(skipSpace.name),
      ...statements.map((statement) => remarks.skippedStatement(statement.replace(/ \d+$/, ""))),
      subject.parse && !subject.hasParse && !subject.run && remarks.WRITE_PARSE,
      !this.#way && remarks.otherNames(subject),
    ].filter(Boolean);
  }

  /** @param {Subject} subject @param {unknown} thrown */
  #nothingFound(subject, thrown) {
    return [
      "there is no function `run`, `parse` (alone or with `evaluate`) or `compile`, exported or at the top level",
      thrown && `Loading threw ${this.describe(thrown)}`,
      ...this.#remarks(subject),
    ]
      .filter(Boolean)
      .join("\n");
  }
}
