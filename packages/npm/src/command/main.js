#!/usr/bin/env node
// The package's `eggc` command. The commands themselves are in Rust, and `../system` answers their calls.
//
// A deeply nested program needs a large stack, and only a worker can have one. But a worker takes long
// to start. So a quick command is first tried on this thread, and only starts again in a worker if the
// stack overflows, or if it makes a call that is not answered here.
import { isOverflow } from "../../../../src/runtime/ending.js";
import { crashMessage } from "../engine.js";
import { basics } from "../system/basics.js";
import { LARGE_STACK, fs, isNode, require } from "../system/builtins.js";
import { instantiate, loadModule } from "../system/instance.js";
import { holdSignals, releaseSignals } from "./held-signals.js";

/**
 * @typedef {import("../../../../src/runtime/node/run.js").Job} Job
 * @typedef {import("../../../../src/runtime/node/run.js").Report} Report
 */

/** These start other processes or run for long, so a first try would be wasted. */
const SLOW_COMMANDS = ["diff", "fuzz", "grade", "lsp", "playground", "repl"];

/** Given a folder, these write for long, and only a worker can be stopped cleanly meanwhile. */
const WRITING_COMMANDS = ["build", "fmt"];

/** In milliseconds. */
const LONGEST_REPORT = 60000;

/** Thrown to end the first try at a call that only the worker answers. */
const NEEDS_WORKER = Symbol();

/** What the first try has read and written, so that the second does not do it again. @type {import("./worker.js").Past} */
const past = { input: [], pipes: new Map(), written: [0, 0, 0] };

/** The program that `eggc run` wants to run, and how to tell the command of a failure. @type {{ job: Job, answer: (report: Report) => void } | undefined} */
let waitingRun;

/** The calls that are answered on this thread. @type {import("../system/instance.js").Calls} */
const calls = {
  ...basics,

  exit: (status) => releaseSignals(() => process.exit(status)),

  addDraft: holdSignals,

  list(folder) {
    if (WRITING_COMMANDS.includes(words[0])) throw NEEDS_WORKER;
    return basics.list(folder);
  },

  read(path, most) {
    const bytes = /** @type {Buffer} */ (basics.read(path, most));
    if (!fs.statSync(path).isFile()) past.pipes.set(path, bytes);
    return bytes;
  },

  readInput() {
    const bytes = /** @type {Buffer} */ (basics.readInput());
    past.input.push(bytes);
    return bytes;
  },

  write(descriptor, bytes) {
    past.written[descriptor] += bytes.length;
    basics.write(descriptor, bytes);
  },

  // This only looks like a promise. A real one passes on its answer later, and until then the
  // callbacks of a program that has already failed could still run.
  runInPlace: (job) => ({
    /** @param {(report: Report) => void} answer */
    then(answer) {
      waitingRun = { job, answer };
    },
  }),
};

/** @param {string} name @param {unknown[]} args */
function answerCall(name, args) {
  if (!Object.hasOwn(calls, name)) throw NEEDS_WORKER;
  return calls[name](...args);
}

/** Returns false if the command has to start again in a worker. @param {WebAssembly.Module} module */
function tryOnThisThread(module) {
  const { exports } = instantiate(module, answerCall);
  // Each call runs the command until it exits, or waits for an answer.
  const resume = /** @type {() => void} */ (exports.command);
  try {
    resume();
  } catch (/** @type {any} */ thrown) {
    if (thrown === NEEDS_WORKER || isOverflow(thrown)) return false;
    giveUp(crashMessage(thrown), 2);
  }
  if (waitingRun) runInPlace(waitingRun, resume);
  return true;
}

/** Runs a compiled program in this very process. @param {NonNullable<typeof waitingRun>} run @param {() => void} resume */
async function runInPlace({ job, answer }, resume) {
  const { runJob } = await import("../../../../src/runtime/node/run.js");
  await runJob(job, (report) => {
    answer(report);
    try {
      // The command now shows the error with its place, and exits.
      resume();
    } catch {
      reportInWorker(report);
    }
    return giveUp(report.problem ?? report.failure?.text ?? "the program did not start", 1);
  });
}

/** Starts again, with the run's outcome in place of a second run. @param {Report} report */
function reportInWorker(report) {
  const status = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { module, past: { ...past, report }, status };
  const { Worker } = require("node:worker_threads");
  new Worker(new URL("worker.js", import.meta.url), { ...LARGE_STACK, argv: words, workerData });
  // This thread blocks, so that no more of the failed program runs.
  Atomics.wait(status, 0, 0, LONGEST_REPORT);
  if (status[0] !== 0) process.exit(status[0]);
}

/** @param {string} message @param {number} status @returns {never} */
function giveUp(message, status) {
  basics.write(2, Buffer.from(`error: ${message}\n`));
  process.exit(status);
}

const module = loadModule();
const words = process.argv.slice(2);
const isQuick = isNode && !SLOW_COMMANDS.includes(words[0]) && !words.includes("--interpret");
const isDone = isQuick && tryOnThisThread(module);
if (!isDone) {
  import("./worker.js").then(({ startWorker }) => releaseSignals(() => startWorker(module, past)));
}
