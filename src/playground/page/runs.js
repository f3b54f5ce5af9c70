// Runs a program both ways in workers, and shows whether the two agree.
import { toJson } from "../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";
import { element, find } from "./dom.js";

/**
 * @typedef {import("../../runtime/browser/run.js").Ending} Ending
 * @typedef {import("../../runtime/browser/run.js").News} News
 */

/** @type {(() => void)[]} */
let stoppers = [];

/** @param {import("./sharing.js").Shared} program @param {string} code */
export async function run({ text: source, extras }, code) {
  const settings = { hasExtras: extras, seed: Math.random() };
  clearRuns();
  let isStopped = false;
  untilStopped(() => {
    isStopped = true;
  });
  const [compiled, interpreted] = await Promise.all([
    start("#compiled", { ...settings, code }),
    start("#interpreted", { ...settings, source }),
  ]);
  if (!compiled || !interpreted) return;
  const { verdict, reason } = await ask("compare", toJson([interpreted.run, compiled.run])).catch(
    ({ message }) => ({ reason: message }),
  );
  if (isStopped) return;
  stop();
  if (verdict === "agree") showVerdict("agree", "✓ The two runs agree");
  else if (verdict === "mismatch") showVerdict("differ", "✗ The two runs differ");
  else showVerdict("", `Inconclusive: ${reason}`);
}

/** Stops what is running, and takes away all that the last run showed. */
export function clearRuns() {
  stop();
  showVerdict("", "");
  for (const shown of document.querySelectorAll(".output pre, .time")) shown.replaceChildren();
}

/** Has Stop call this. @param {() => void} stopper */
export function untilStopped(stopper) {
  stoppers.push(stopper);
  find("#stop").toggleAttribute("disabled", false);
}

export function stop() {
  for (const stopper of stoppers) stopper();
  stoppers = [];
  if (document.activeElement === find("#stop")) find("#run").focus();
  find("#stop").toggleAttribute("disabled", true);
}

/** @param {string} className @param {string} text */
function showVerdict(className, text) {
  Object.assign(find("#verdict"), { className, textContent: text });
}

/**
 * Resolves with how the run ended, or with nothing if it was stopped.
 * @param {string} pane @param {import("../../runtime/browser/run.js").Job} job
 * @returns {Promise<Ending | undefined>}
 */
function start(pane, job) {
  const [output, time] = [find(`${pane} pre`), find(`${pane} .time`)];
  time.textContent = "running…";
  const worker = startWorker();

  return new Promise((resolve) => {
    /** @param {string} status @param {Ending} [ending] */
    function finish(status, ending) {
      if (!worker.onmessage) return;
      worker.onmessage = null;
      worker.terminate();
      time.textContent = status;
      resolve(ending);
    }
    untilStopped(() => finish("stopped"));
    worker.onerror = () => finish("could not start");
    worker.onmessage = (/** @type {MessageEvent<News>} */ { data: { text, ending } }) => {
      output.append(text);
      if (!ending) return;
      if (ending.error) output.append(element("span", "thrown", ending.error));
      finish(`${ending.milliseconds.toFixed(1)} ms`, ending);
    };
    worker.postMessage(job);
  });
}
