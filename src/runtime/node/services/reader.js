// The service that runs programs in a reader's own JavaScript. `grading/examiner.js` does the work.
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { setImmediate } from "node:timers/promises";
import { format } from "node:util";
import { Examiner } from "../../grading/examiner.js";
import { NodeLoader } from "../../grading/node-loader.js";

const { Error, Object } = globalThis;

/**
 * @typedef {import("../../grading/examiner.js").Setup} Setup
 * @typedef {import("../../grading/examiner.js").Question} Question
 * @typedef {{ setup: Setup, dependencies: Setup["files"], stepFile: string }} Opening
 */

/** @type {{ examiner: Examiner, loader: NodeLoader } | undefined} */
let opened;

/** @param {any} text */
function write(text) {
  opened?.examiner.printing.write(Buffer.from(text).toString());
  return true;
}

/** @returns {never} */
function exit(status = process.exitCode ?? 0) {
  const { examiner } = /** @type {NonNullable<typeof opened>} */ (opened);
  if (!status) examiner.printing.recording.halt({ kind: "exit", status: 0 });
  const error = Object.assign(new Error(`status ${status}`), { name: "process.exit" });
  return examiner.printing.recording.halt({ kind: "failed", message: examiner.describe(error) });
}

/** @param {Opening} opening */
function open({ setup, dependencies, stepFile }) {
  const loader = new NodeLoader([...setup.files, ...dependencies]);
  /** @type {import("../../grading/examiner.js").Platform} */
  const platform = {
    load(file, loading) {
      // The reader's code may have replaced these the last time.
      process.stdout.write = write;
      process.exit = exit;
      return loader.load(file, loading);
    },
    async nextTurn() {
      await setImmediate();
      process.exitCode = 0;
    },
    format: (values) => format(...values),
    afterRun: () => void (process.exitCode && exit()),
  };
  opened = { examiner: new Examiner(platform, setup), loader };
  // If a step never ends, this is how eggc learns which it was.
  return opened.examiner.open((step) => writeFileSync(stepFile, step));
}

/** @param {Opening | Question} request */
export async function answer(request) {
  const reply = await ("setup" in request
    ? open(request)
    : opened?.examiner
        .answer(request)
        .catch((thrown) => ({ problem: opened?.examiner.describe(thrown) })));
  const wanted = opened?.loader.wanted;
  return wanted ? { wanted } : reply;
}

for (const event of ["uncaughtException", "unhandledRejection"]) process.on(event, () => {});
const reallyExit = process.exit;

/** The reader's code may have started something that never ends. */
export function finish() {
  reallyExit(0);
}
