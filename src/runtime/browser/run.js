// Runs one of the playground's programs, compiled or interpreted, and tells the page as it goes.
import { endWithError, endWithValue } from "../ending.js";
import { PROGRAM_NAME, failureOf } from "../failure.js";
import { disguiseFunctions, seedRandom, watchedBuiltins, watchedExtras } from "../observation.js";
import { parse, run } from "../reference/egg.js";
import { formatLine } from "./inspect.js";

/**
 * @typedef {{ hasExtras: boolean, seed: number }} Settings With one seed, both runs get the same `random()`.
 * @typedef {Settings & ({ code: string } | { source: string })} Job Compiled code, or Egg to interpret.
 *
 * @typedef {object} Ending
 * @property {number} milliseconds
 * @property {ReturnType<typeof failureOf>} [failure] What it threw.
 * @property {object} run A `Run`, for Rust to compare with the other one.
 *
 * @typedef {{ text: string, ending?: Ending }} News More output, and in the last one the ending.
 */

/** The page is sent no more than this, however much is printed. */
const MOST_SHOWN_LINES = 2000;
const MOST_SHOWN_CHARACTERS = 200000;

/** Output is compared in full up to here, and from there on by its length and a hash. */
const MOST_COMPARED_CHARACTERS = 50000;

const SKIPPED_TIMER =
  "… the playground does not wait for timers; try this with `eggc run`, or in a page\n";

/** Takes all that a program prints, in a bounded amount of memory. */
class Output {
  #lines = 0;
  #characters = 0;
  #hash = 0;
  #start = "";
  #isCut = false;

  /** Returns the part that the page is to show. @param {string} line */
  add(line) {
    const room = MOST_SHOWN_CHARACTERS - this.#characters;
    this.#lines++;
    this.#characters += line.length;
    for (let index = 0; index < line.length; index++)
      this.#hash = (Math.imul(this.#hash, 31) + line.charCodeAt(index)) | 0;
    this.#start += line.slice(0, MOST_COMPARED_CHARACTERS - this.#start.length);

    if (this.#isCut) return "";
    const shown = this.#lines > MOST_SHOWN_LINES ? "" : line.slice(0, room);
    this.#isCut = shown !== line;
    return this.#isCut ? `${shown}… more output is not shown\n` : line;
  }

  /**
   * A text that stands for the whole output.
   * @param {boolean} isComplete A run that was cut short only has to start as the other does.
   */
  summary(isComplete) {
    const hasMore = this.#characters > this.#start.length;
    return isComplete && hasMore ? `${this.#start} ${this.#characters} ${this.#hash}` : this.#start;
  }
}

/** The page ends a run when the program returns, so a timer would fail without a word. @param {() => void} onTimer */
function watchTimers(onTimer) {
  for (const name of ["setTimeout", "setInterval", "requestAnimationFrame"]) {
    const start = Reflect.get(globalThis, name);
    Reflect.set(globalThis, name, (/** @type {unknown[]} */ ...args) => {
      onTimer();
      return start(...args);
    });
  }
}

/** @param {unknown} value */
const show = (value) => formatLine(value, false);

/** @param {Job} job @param {(news: News) => void} tell */
export function runProgram(job, tell) {
  const output = new Output();
  console.log = (value) => {
    const text = output.add(`${show(value)}\n`);
    if (text) tell({ text });
  };
  /** @type {Record<string, boolean>} */
  const notes = {};
  const note = (/** @type {string} */ name) => {
    notes[name] = true;
  };
  disguiseFunctions(Function.prototype, note);
  let lastText = "";
  watchTimers(() => (lastText = SKIPPED_TIMER));
  if (job.hasExtras) seedRandom(job.seed);
  const host = { ...watchedBuiltins(note), ...(job.hasExtras && watchedExtras(note)) };

  Error.stackTraceLimit = 1000;
  const start = performance.now();
  let end = endWithValue();
  let failure;
  try {
    if ("code" in job) globalThis.eval(`${job.code}//# sourceURL=${PROGRAM_NAME}`);
    else run(parse(job.source), host);
  } catch (thrown) {
    end = endWithError(thrown, show);
    failure = failureOf(thrown, show);
  }
  const milliseconds = performance.now() - start;
  const result = { output: output.summary(end.kind !== "overflow"), end, ...notes };
  tell({ text: lastText, ending: { milliseconds, failure, run: result } });
}
