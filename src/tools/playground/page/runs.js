// Runs a program both ways in workers, and shows whether the two agree.
import { toJson } from "../../../runtime/json.js";
import { ask, startWorker } from "./compiler.js";
import { element, find } from "./dom.js";
import { failureView } from "./failures.js";
import { Task } from "./stopping.js";

/**
 * @typedef {import("../../../runtime/browser/run.js").Ending} Ending
 * @typedef {import("../../../runtime/browser/run.js").News} News
 */

/** The run whose output is shown. @type {Task | undefined} */
let shown;

/** @param {import("./editor.js").Editor} editor @param {import("./compiler.js").Switches} switches */
export async function run(editor, switches) {
  const source = editor.text;
  const settings = { hasExtras: Boolean(switches.extras), seed: Math.random() };
  clearRuns();
  const task = (shown = new Task());
  // On a phone, the output is off the screen.
  find("#compiled").scrollIntoView({ block: "nearest" });
  const { code, message } = await ask("script", source, switches).catch((error) => error);
  if (task.isStopped) return;
  if (!code) {
    task.finish();
    return showVerdict("differ", message);
  }

  /** Puts the whole report in the place of the bare message. @param {Ending | undefined} ending */
  async function withPlace(ending) {
    if (!ending?.failure) return ending;
    const report = await ask("failure", toJson([source, ending.failure]), switches).catch(
      () => ({}),
    );
    if (report.diagnostic && !task.isStopped) showError("#compiled", failureView(report, editor));
    return ending;
  }
  const [compiled, interpreted] = await Promise.all([
    start(task, "#compiled", { ...settings, code }).then(withPlace),
    start(task, "#interpreted", { ...settings, source }),
  ]);
  if (!compiled || !interpreted) return task.stop();
  const { verdict, reason } = await ask("compare", toJson([interpreted.run, compiled.run])).catch(
    ({ message }) => ({ reason: message }),
  );
  if (task.isStopped) return;
  task.finish();
  if (verdict === "mismatch") showVerdict("differ", "✗ The two runs differ");
  else if (verdict !== "agree")
    showVerdict(compiled.failure ? "failed" : "", `Inconclusive: ${reason}`);
  else if (compiled.failure) showVerdict("failed", "✗ The program failed; both runs agree");
  else showVerdict("agree", "✓ The two runs agree");
}

/** Stops what is running, and takes away all that the last run showed. */
export function clearRuns() {
  shown?.stop();
  shown = undefined;
  showVerdict("", "");
  for (const part of document.querySelectorAll(".output pre, .time")) part.replaceChildren();
}

/** The program has changed. Its last output stays in sight for a while, to mend an error by. */
export function outdateRuns() {
  if (!shown) return;
  shown.stop();
  showVerdict("outdated", "From before your last change");
}

export function setUpOutputs() {
  find("#enlarge").addEventListener("click", () => {
    const isLarge = find("main").classList.toggle("large-output");
    find("#enlarge").textContent = isLarge ? "Smaller" : "Larger";
  });
}

/** @param {string} className @param {string} text */
function showVerdict(className, text) {
  Object.assign(find("#verdict"), { className, textContent: text, title: text });
  find("main").classList.toggle("outdated-output", className === "outdated");
}

/** Scrolls the pane, and not the page, so that the error is in sight. @param {string} pane @param {HTMLElement} error */
function showError(pane, error) {
  const output = find(`${pane} pre`);
  find(".thrown", output)?.remove();
  output.append(error);
  output.scrollTop += error.getBoundingClientRect().top - output.getBoundingClientRect().top;
}

/**
 * Resolves with how the run ended, or with nothing if it was stopped.
 * @param {Task} task @param {string} pane @param {import("../../../runtime/browser/run.js").Job} job
 * @returns {Promise<Ending | undefined>}
 */
function start(task, pane, job) {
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
    task.onStop(() => finish("stopped"));
    worker.onerror = () => finish("could not start");
    worker.onmessage = (/** @type {MessageEvent<News>} */ { data: { text, ending } }) => {
      output.append(text);
      if (!ending) return;
      if (ending.failure) showError(pane, element("span", "thrown", ending.failure.text));
      finish(`${ending.milliseconds.toFixed(1)} ms`, ending);
    };
    worker.postMessage(job);
  });
}
