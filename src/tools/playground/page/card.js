// Gets a report card for the reader's files. The compiler's side prepares the files, picks the programs
// and judges the answers. A worker runs them. `src/commands/differential/reader.rs` is the same for the command.
import { toJson } from "../../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";

/** @typedef {{ text: string, program?: string | null }} Part A piece of the card. */

/**
 * @typedef {object} Listener
 * @property {(count: number) => void} onProgress Hears how many programs have been tried.
 * @property {(program: string | undefined) => void} onDelay Hears of a program that takes long, or else of the loading.
 */

const TIME_LIMIT = 5000;

/** The reader hears of a step that takes this long. */
const LONG_TIME = 900;

/** Why there can be no card. */
export class Problem extends Error {}

/** A worker that has the files, and is replaced when it hangs. */
class Grader {
  /** @type {Worker | undefined} */
  #worker;
  /** The step of loading that the worker has begun last. */
  #step = "";
  /** @type {string[]} */
  #hangs = [];
  #project;
  #task;
  #onDelay;

  /** @param {object} project @param {import("./stopping.js").Task} task @param {Listener["onDelay"]} onDelay */
  constructor(project, task, onDelay) {
    this.#onDelay = onDelay;
    this.#project = project;
    this.#task = task;
    task.onStop(() => this.end());
  }

  /** Resolves with nothing if the time runs out. @param {any} request @returns {Promise<any>} */
  #ask(request) {
    if (this.#task.isStopped) throw new Problem("Stopped.");
    const worker = (this.#worker ??= startWorker());
    const warning = setTimeout(() => this.#onDelay(request.program), LONG_TIME);
    const answer = new Promise((resolve, reject) => {
      const timer = setTimeout(() => resolve(this.end()), request.hurry ?? TIME_LIMIT);
      worker.onerror = (event) => {
        // An error that the reader's code has left for later is no harm.
        if (event instanceof ErrorEvent) return event.preventDefault();
        clearTimeout(timer);
        reject(new Problem("The grader did not start. Is `eggc playground` still running?"));
      };
      worker.onmessage = ({ data }) => {
        if ("step" in data) return void (this.#step = data.step);
        clearTimeout(timer);
        if (data.problem) reject(new Problem(data.problem));
        else resolve(data);
      };
      worker.postMessage(request);
    });
    return answer.finally(() => clearTimeout(warning));
  }

  /** Says what the files have. */
  async open() {
    for (;;) {
      const subject = await this.#ask({
        setup: { ...this.#project, prefersCompiler: false, hangs: this.#hangs },
      });
      if (subject) return subject;
      const { problem } = await ask("skip", toJson([this.#step, this.#hangs]));
      if (problem) throw new Problem(problem);
      this.#hangs.push(this.#step);
    }
  }

  /** @param {object} question */
  async run(question) {
    if (!this.#worker) await this.open();
    return (await this.#ask(question)) ?? { output: "", end: { kind: "timeout" } };
  }

  end() {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}

/** Says why some files cannot be graded, or else makes them ready. @param {import("./drops.js").Dropped[]} files */
export async function prepare(files) {
  const project = await ask("prepare", toJson(files));
  if (project.problem) throw new Problem(project.problem);
  return project;
}

/**
 * @param {import("./drops.js").Dropped[]} files @param {import("./stopping.js").Task} task
 * @param {Listener} listener
 * @returns {Promise<Part[]>}
 */
export async function cardFor(files, task, { onProgress, onDelay }) {
  const grader = new Grader(await prepare(files), task, onDelay);
  try {
    const subject = await grader.open();
    const answers = [];
    for (;;) {
      const { questions, card, problem } = await ask("grade", toJson({ subject, answers }));
      if (problem) throw new Problem(problem);
      if (card) return card;
      for (const question of questions) {
        const expected = await grader.run({ ...question, isReference: true, hurry: null });
        const actual = await grader.run(question);
        answers.push({ question, expected, actual });
        onProgress(answers.length);
        if (actual.end.kind === "timeout") break;
      }
    }
  } finally {
    grader.end();
  }
}
