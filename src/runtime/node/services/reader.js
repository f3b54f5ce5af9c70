// The service that runs programs in a reader's own JavaScript, which it loads afresh for each.
import { setImmediate } from "node:timers/promises";
import { format } from "node:util";
import { Loader } from "../../grading/node-loader.js";
import { Recorder } from "../../grading/recorder.js";
import { Subject, forgetGlobals } from "../../grading/subject.js";

const recorder = new Recorder();
/** @type {Loader | undefined} */
let loader;

/** @param {unknown[]} values */
const log = (...values) => recorder.recording.write(`${format(...values)}\n`);

/** @param {any} text */
function write(text) {
  recorder.recording.write(Buffer.from(text).toString());
  return true;
}

/** @returns {never} */
function exit(status = process.exitCode ?? 0) {
  if (!status) recorder.recording.halt({ kind: "exit", status: 0 });
  const error = Object.assign(new Error(`status ${status}`), { name: "process.exit" });
  return recorder.recording.halt({ kind: "failed", message: recorder.describe(error) });
}

/** @param {string[]} files */
async function load(files) {
  forgetGlobals();
  // The reader's code may have replaced these the last time.
  Object.assign(console, { log, info: log, debug: log });
  process.stdout.write = write;
  process.exit = exit;
  recorder.startLoading();
  loader ??= new Loader(files, recorder);
  const subject = new Subject(await loader.load());
  // What loading has left for later must not print into the program's output.
  await setImmediate();
  process.exitCode = 0;
  return subject;
}

/** @param {{ files: string[], program: string | null, isTree: boolean }} request */
export async function answer({ files, program, isTree }) {
  let subject;
  try {
    subject = await load(files);
  } catch (thrown) {
    return { problem: recorder.describe(thrown) };
  }
  if (program === null) return subject.report(recorder);
  if (isTree) return recorder.recordTree(subject.parse, program);
  return recorder.record(async () => {
    await subject.run(program);
    if (process.exitCode) exit();
  });
}

for (const event of ["uncaughtException", "unhandledRejection"]) process.on(event, () => {});
const reallyExit = process.exit;

/** The reader's code may have started something that never ends. */
export function finish() {
  reallyExit(0);
}
