// Runs a program both ways in workers, and shows whether the two agree.
import { toJson } from "../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";
import { element, find } from "./dom.js";
import { failureView } from "./failures.js";

/**
 * @typedef {import("../../runtime/browser/run.js").Ending} Ending
 * @typedef {import("../../runtime/browser/run.js").News} News
 */

/** @type {(() => void)[]} */
let stoppers = [];

/** @param {import("./editor.js").Editor} editor @param {import("./compiler.js").Switches} switches */
export async function run(editor, switches) {
  const source = editor.text;
  const settings = { hasExtras: Boolean(switches.extras), seed: Math.random() };
  clearRuns();
  let isStopped = false;
  untilStopped(() => {
    isStopped = true;
  });
  const { code } = await ask("script", source, switches);
  if (isStopped) return;

  /** Takes the place of the bare message, if the program is still the same. @param {Ending | undefined} ending */
  async function withPlace(ending) {
    if (!ending?.failure) return ending;
    const report = await ask("failure", toJson([source, ending.failure]), switches).catch(
      () => ({}),
    );
    if (report.diagnostic && !isStopped && editor.text === source)
      find("#compiled .thrown").replaceWith(failureView(report, editor));
    return ending;
  }
  const [compiled, interpreted] = await Promise.all([
    start("#compiled", { ...settings, code }).then(withPlace),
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
      if (ending.failure) output.append(element("span", "thrown", ending.failure.text));
      finish(`${ending.milliseconds.toFixed(1)} ms`, ending);
    };
    worker.postMessage(job);
  });
}
