// Gets a report card for the reader's files. The compiler's side prepares the files, picks the programs
// and judges the answers. A worker runs them. `src/commands/differential/reader.rs` is the same for the command.
import { toJson } from "../../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";

/** @typedef {{ text: string, program?: string | null }} Part A piece of the card. */

const TIME_LIMIT = 5000;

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

  /** @param {object} project @param {import("./stopping.js").Task} task */
  constructor(project, task) {
    this.#project = project;
    this.#task = task;
    task.onStop(() => this.end());
  }

  /** Resolves with nothing if the time runs out. @param {object} request @returns {Promise<any>} */
  #ask(request) {
    if (this.#task.isStopped) throw new Problem("Stopped.");
    const worker = (this.#worker ??= startWorker());
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => resolve(this.end()), TIME_LIMIT);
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

  /** A second try is for a busy machine. @param {object} question */
  async run(question) {
    for (let tries = 0; tries < 2; tries++) {
      if (!this.#worker) await this.open();
      const run = await this.#ask(question);
      if (run) return run;
    }
    return { output: "", end: { kind: "timeout" } };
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
 * @param {(count: number) => void} onProgress Hears how many programs have been tried.
 * @returns {Promise<Part[]>}
 */
export async function cardFor(files, task, onProgress) {
  const grader = new Grader(await prepare(files), task);
  try {
    const subject = await grader.open();
    const answers = [];
    for (;;) {
      const { questions, card, problem } = await ask("grade", toJson({ subject, answers }));
      if (problem) throw new Problem(problem);
      if (card) return card;
      for (const question of questions) {
        const expected = await grader.run({ ...question, isReference: true });
        answers.push({ ...question, expected, actual: await grader.run(question) });
        onProgress(answers.length);
      }
    }
  } finally {
    grader.end();
  }
}
