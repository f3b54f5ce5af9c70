// Runs the report card's programs in a reader's files, which it loads afresh for each. Node and the
// playground differ only in their `Platform`. `src/commands/differential/reader.rs` is the other side.
import { endWithValue, isOverflow } from "../ending.js";
import { interceptCode, spotsOf } from "./compiled.js";
import { accidentOf, describe } from "./errors.js";
import { BUILTIN_OBJECTS, Snapshot, keepGlobals, realm } from "./globals.js";
import { Loading, takeOverConsole } from "./loading.js";
import { Origins } from "./origins.js";
import { placeOf } from "./places.js";
import { Printing } from "./printing.js";
import { SAMPLE, SAMPLE_NUMBER, probe } from "./probing.js";
import * as remarks from "./remarks.js";
import { Subject } from "./subject.js";
import { treeText } from "./trees.js";
import { waysFor } from "./ways.js";

const { Array, Boolean, Object, Set } = realm;

/**
 * @typedef {import("./loading.js").File} File
 * @typedef {import("./printing.js").Counting} Counting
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
 * @typedef {"shown" | "twice" | "code" | { firstFiles: number }} Twist As in Rust.
 * @typedef {{ program: string, isTree: boolean, twist?: Twist | null }} Question As in Rust.
 */

/** The step of trying the sample, which a bug may make endless too. Every other step is a statement. */
const PROBING = "probing";

export class Examiner {
  /** Of the present run, or of the loading before it. */
  printing = new Printing("all");
  #originalGlobals = keepGlobals();
  /** @type {Loading | undefined} */
  #loading;
  #hasChapter = false;
  /** @type {import("./probing.js").Method | undefined} */
  #method;
  /** How a compiler's code for the sample was run. @type {Awaited<ReturnType<typeof interceptCode>>} */
  #sampleCode;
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
    try {
      return await this.#examine(announce);
    } catch (thrown) {
      return { problem: this.describe(thrown) };
    } finally {
      this.#originalGlobals.restore();
    }
  }

  /** @param {Question} question */
  async answer({ program, isTree, twist }) {
    const subject = await this.#load({
      count: typeof twist === "object" ? twist?.firstFiles : undefined,
    });
    if (isTree) return this.#tree(subject, program);
    const { way, counting = "all", printsAt } = this.#method ?? {};
    if (twist === "code") {
      const isWanted = (/** @type {string} */ _, /** @type {number} */ index) =>
        index === (this.#sampleCode?.index ?? 0);
      const found = await this.#intercept(subject, program, this.#route(), isWanted);
      return { output: found?.code ?? "", end: endWithValue() };
    }
    const counted = twist === "shown" && counting === "values" ? "shown" : counting;
    const run = await this.#run(subject, program, way, counted, twist === "twice");
    const isOther = (/** @type {string} */ place) =>
      counted !== "all" || (place && place !== printsAt);
    return { ...run, otherOutput: this.#writings().find(({ place }) => isOther(place)) };
  }

  /** @param {unknown} thrown */
  describe(thrown) {
    return describe(thrown, this.#files());
  }

  /** @param {(step: string) => void} announce */
  async #examine(announce) {
    const { files, prefersCompiler, hangs } = this.#setup;
    let origins = new Origins();
    let subject = await this.#load({ announce, origins });
    if (!subject.parse && !subject.run && files.some((file) => file.usesChapter)) {
      this.#hasChapter = true;
      origins = new Origins();
      subject = await this.#load({ announce, origins });
    }
    const mishaps = this.#loading?.mishaps ?? [];
    // The chapter's `run` would be graded in place of a compiler that only borrows its parser.
    const ways = waysFor(subject, prefersCompiler || this.#hasChapter);
    if (ways.length === 0 && !subject.parse)
      return { problem: this.#nothingFound(subject, mishaps[0]?.thrown) };

    const mishap = mishaps.find(({ isDefinition }) => isDefinition);
    const described = mishap && this.describe(mishap.thrown);
    const hasHung = hangs.includes(PROBING);
    if (ways.length > 0) {
      this.#method = {
        way: ways[0],
        counting: subject.builtins.includes("print") ? "shown" : "all",
      };
      if (!hasHung) {
        announce(PROBING);
        await this.#probe(ways);
      }
    }
    const way = this.#method?.way;
    const graded = subject.definitionOf(
      way?.name ?? (subject.hasParse ? "parse" : "parseExpression"),
    );
    const isCompiler = way?.name === "compile" || Boolean(this.#sampleCode);
    const gradedFile = origins.makerOf(graded?.value) ?? graded?.fileName;
    const namesakes = subject
      .parts()
      .filter(({ name, value }) => name === graded?.name && value !== graded.value);
    const otherFiles = new Set(namesakes.map(({ value }) => origins.makerOf(value)));
    return {
      graded: { call: `${graded?.name}(${way?.args ?? "program"})`, file: gradedFile },
      files: files.map(({ name }) => name),
      parses: Boolean(subject.parse),
      lacksParse: Boolean(subject.parse) && !subject.hasParse && !subject.run,
      runs: Boolean(way),
      isCompiler,
      hasHung,
      makesScope: Boolean(way?.makesScope),
      counting: this.#method?.counting ?? "all",
      forms: subject.forms,
      builtins: subject.builtins,
      homes: subject
        .members()
        .map(({ name, value }) => [name, origins.makerOf(value)])
        .filter(([, file]) => file !== gradedFile && files.some(({ name }) => name === file)),
      replacements: origins.replacements,
      mishap: described,
      remarks: [
        ...this.#remarks(subject),
        ...files
          .filter(({ name }) => name !== gradedFile && otherFiles.has(name))
          .map(({ name }) => remarks.notGraded(graded?.name ?? "", name)),
        ...(subject.compile && !isCompiler ? [remarks.HAS_COMPILE_TOO] : []),
      ],
    };
  }

  #files() {
    return Array.from(this.#loading?.files.values() ?? [], ({ file }) => file);
  }

  #writings() {
    const files = this.#files();
    return this.printing.writings.map(({ text, trace }) => ({
      text,
      place: placeOf(trace, files)?.text ?? "",
    }));
  }

  /**
   * @param {object} [options]
   * @param {(step: string) => void} [options.announce]
   * @param {Origins} [options.origins] It looks at each file's definitions.
   * @param {number} [options.count] How many of the files to load, if not all.
   */
  async #load({ announce = () => {}, origins, count } = {}) {
    const { chapter, hangs } = this.#setup;
    const files = this.#setup.files.slice(0, count);
    const loading = (this.#loading = new Loading(
      { skipped: hangs, announce },
      this.#originalGlobals,
    ));
    const subjectSoFar = () => {
      const names = new Set([...files.map(({ name }) => name), ...loading.files.keys()]);
      return new Subject([...names].flatMap((name) => loading.files.get(name) ?? []));
    };
    this.printing = new Printing("all");
    takeOverConsole((values) => {
      if (!loading.isUnderWay) this.printing.write(`${this.#platform.format(values)}\n`);
    });
    for (const file of this.#hasChapter ? [chapter, ...files] : files) {
      await this.#platform.load(file, loading);
      origins?.look(file.name, subjectSoFar());
    }
    await this.#platform.nextTurn();
    loading.finish();

    const subject = subjectSoFar();
    const skipSpace = this.#skipSpaceOf(subject);
    if (skipSpace) Object.assign(realm, { skipSpace: skipSpace.value });
    return subject;
  }

  /** What our chapter has to call in place of its own `skipSpace`. @param {Subject} subject */
  #skipSpaceOf(subject) {
    const hasUsualName = this.#setup.files.some(({ identifiers }) =>
      identifiers.includes("skipSpace"),
    );
    return this.#hasChapter && !hasUsualName ? subject.renamedSkipSpace() : undefined;
  }

  /** @param {Way[]} ways */
  async #probe(ways) {
    const working = await probe(ways, async (program, way, counting) => {
      const { output, end } = await this.#run(await this.#load(), program, way, counting);
      return { output, hasFailed: end.kind !== "value", writings: this.#writings() };
    });
    this.#method = working ?? this.#method;
    // An interpreter may pass the number alone to `eval`.
    const isOfSample = (/** @type {string} */ code) =>
      code.includes(SAMPLE_NUMBER) && code !== SAMPLE_NUMBER;
    for (const route of /** @type {const} */ (["returned", "Function", "eval"]))
      this.#sampleCode ??= await this.#intercept(await this.#load(), SAMPLE, route, isOfSample);
  }

  #route() {
    return this.#sampleCode?.route ?? "returned";
  }

  /**
   * @param {Subject} subject @param {string} program @param {import("./compiled.js").Route} route
   * @param {(code: string, index: number) => boolean} isWanted
   */
  #intercept(subject, program, route, isWanted) {
    const start = () => this.#method?.way.start(subject, program);
    return this.#restoring(() => interceptCode(subject, start, route, isWanted));
  }

  /** @param {Subject} subject @param {string} program @param {Way | undefined} way @param {Counting} counting */
  #run(subject, program, way, counting, isTwice = false) {
    const printing = (this.printing = new Printing(counting));
    printing.hold(subject.topScope, (value) => this.#platform.format([value]));
    return this.#record(program, async () => {
      if (!way || !subject[way.name])
        throw { name: "Not written yet", message: "there is no `evaluate` or `run`" };
      if (isTwice) {
        await way.start(subject, program);
        printing.recording.clear();
      }
      await way.start(subject, program);
    });
  }

  /** A run whose output is the parser's tree. @param {Subject} subject @param {string} program */
  async #tree({ parse }, program) {
    let output = "";
    const run = await this.#record(program, async () => {
      output = treeText(await parse?.(program));
    });
    return { ...run, output };
  }

  /** Undoes what the action does to JavaScript itself. @template T @param {() => Promise<T>} action */
  async #restoring(action) {
    // What the files have added to these must stay, since Node loads a package only once.
    const snapshots = BUILTIN_OBJECTS.map((object) => new Snapshot(object));
    try {
      return await action();
    } finally {
      for (const snapshot of snapshots) snapshot.restore();
      this.#originalGlobals.restore();
    }
  }

  /** @param {string} program @param {() => Promise<void>} action */
  async #record(program, action) {
    const { recording } = this.printing;
    try {
      await this.#restoring(action);
      this.#platform.onError?.(this.printing.swallowed);
      this.#platform.afterRun?.();
      return recording.finish(endWithValue());
    } catch (thrown) {
      if (isOverflow(thrown)) return recording.finish({ kind: "overflow" });
      this.#platform.onError?.(thrown);
      return {
        ...recording.finish({ kind: "failed", message: this.describe(thrown) }),
        accident: accidentOf(thrown, this.#files(), program),
        spots: spotsOf(thrown, this.#route()),
      };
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
      !this.#method && remarks.otherNames(subject),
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
