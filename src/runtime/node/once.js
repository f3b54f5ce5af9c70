// A way to run: one program in a Node process of its own. `src/system/launcher/once.rs` is the other side.
//
// The job comes in a file, and the report goes into another. That leaves standard input and output
// to the program.
import "./version.js";
import { readFileSync, writeFileSync } from "node:fs";
import { endWithValue } from "../ending.js";
import { toJson } from "../json.js";
import { hasExtras, runJob, showInFull } from "./run.js";

const file = process.argv[2];

/** @type {import("./run.js").Job & { isObserved: boolean, ignoredSignals: string[] }} */
const job = JSON.parse(readFileSync(file, "utf8"));

/** @type {import("./run.js").Report} */
const report = { inspectedFunction: false, showedFunction: false };

/**
 * The program may end the process at any moment, so each piece of news is saved at once.
 * @param {import("./run.js").Report} news
 */
function tell(news) {
  Object.assign(report, news);
  writeFileSync(`${file}.report`, toJson(report));
}

/** @param {import("./run.js").Report} news @returns {never} */
function fail(news) {
  tell(news);
  process.exit(1);
}

/** Node's timers would print the time at which they were started, which no two runs share. */
function disguiseTimers() {
  const [timeout, immediate] = [setTimeout(() => {}), setImmediate(() => {})];
  clearTimeout(timeout);
  clearImmediate(immediate);
  for (const timer of [timeout, immediate])
    Object.getPrototypeOf(timer)[Symbol.for("nodejs.util.inspect.custom")] = () => "[Timer]";
}

/** Runs the job for `eggc diff`, which needs to know more than `eggc run` does. */
async function runObserved() {
  const { disguiseFunctions, seedRandom, watchedBuiltins, watchedExtras } =
    await import("../observation.js");
  /** @type {import("../observation.js").OnNote} */
  const note = (name) => {
    if (name !== "reachedHost" && !report[name]) tell({ [name]: true });
  };
  disguiseFunctions(Function.prototype, note);
  disguiseTimers();
  if (hasExtras(job.imports)) seedRandom(0.5);
  const { value } = await runJob(job, fail, {
    builtins: watchedBuiltins(note),
    extras: watchedExtras(note),
  });
  // A function in the value is shown by us, and not by the program.
  const { showedFunction } = report;
  tell({ end: endWithValue(showInFull(value)), showedFunction });
}

for (const signal of job.ignoredSignals) process.on(signal, () => {});
tell({});
if (job.isObserved) await runObserved();
else await runJob(job, fail);
