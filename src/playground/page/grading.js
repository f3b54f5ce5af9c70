// Gets a report card for the reader's files. The compiler's side picks the programs and judges the
// answers, and never sees the files.
import { toJson } from "../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";
import { element, fill, find } from "./dom.js";
import { readerFiles } from "./reader-files.js";
import { stop, untilStopped } from "./runs.js";

const TIME_LIMIT = 5000;

/** A worker that has the files, and is replaced when it hangs. */
class Grader {
  /** @type {Worker | undefined} */
  #worker;
  #files = readerFiles();
  isStopped = false;

  /** Resolves with nothing if the time runs out. @param {object} request @returns {Promise<any>} */
  #ask(request) {
    if (this.isStopped) return Promise.resolve();
    const worker = (this.#worker ??= startWorker());
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(this.end()), TIME_LIMIT);
      worker.onmessage = ({ data }) => {
        clearTimeout(timer);
        resolve(data);
      };
      worker.postMessage(request);
    });
  }

  async open() {
    const request = { files: this.#files };
    return (
      (await this.#ask(request)) ??
      (await this.#ask(request)) ?? { problem: "Loading it never ends." }
    );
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

/** @param {Grader} grader @returns {Promise<{ text: string, program?: string | null }[]>} */
async function cardOf(grader) {
  const subject = await grader.open();
  if (subject.problem) return [{ text: `This cannot be graded.\n${subject.problem}` }];
  const answers = [];
  while (!grader.isStopped) {
    const { questions, card, problem } = await ask("grade", toJson({ subject, answers }));
    if (!questions) return card ?? [{ text: problem }];
    for (const question of questions) {
      const expected = await grader.run({ ...question, isReference: true });
      answers.push({ ...question, expected, actual: await grader.run(question) });
    }
  }
  return [];
}

/** @param {(program: string) => void} onPick Hears of a click on a finding. */
export async function grade(onPick) {
  const [grader, pane] = [new Grader(), find("#card")];
  stop();
  fill(pane, ["Grading…"]);
  untilStopped(() => {
    if (!grader.isStopped) fill(pane, ["Stopped."]);
    grader.isStopped = true;
    grader.end();
  });
  const parts = await cardOf(grader).catch(({ message }) => [{ text: message, program: null }]);
  if (grader.isStopped) return;
  stop();
  fill(
    pane,
    parts.map(({ text, program }) => {
      if (typeof program !== "string") return element("pre", "", text);
      const finding = element("button", "finding", element("pre", "", text));
      finding.title = "Open this program in the editor";
      finding.addEventListener("click", () => onPick(program));
      return finding;
    }),
  );
  pane.scrollIntoView({ block: "nearest" });
}
