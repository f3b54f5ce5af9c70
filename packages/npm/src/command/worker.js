// Runs a command in a worker, while the main thread sees to signals.
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { crashMessage } from "../engine.js";
import { LARGE_STACK } from "../system/builtins.js";
import { http } from "../system/http.js";
import { instantiate } from "../system/instance.js";
import { locked, watchLeftovers } from "../system/leftovers.js";
import { lines } from "../system/lines.js";
import { processes } from "../system/processes.js";
import { basics } from "../system/basics.js";
import { watching } from "../system/watching.js";

/**
 * What the first try has done that cannot be done twice.
 * @typedef {object} Past
 * @property {Uint8Array[]} input What it has read from standard input.
 * @property {Map<string, Uint8Array>} pipes What it has read from other streams, by their paths.
 * @property {number[]} written How many bytes it has written to each descriptor.
 * @property {object} [report] How the program has failed, if it has run.
 */

/** @param {WebAssembly.Module} module @param {Past} past */
export function startWorker(module, past) {
  const { shared, clear } = watchLeftovers();
  const worker = new Worker(new URL(import.meta.url), {
    ...LARGE_STACK,
    argv: process.argv.slice(2),
    workerData: { module, past, ...shared },
    transferList: [shared.notes],
    // The worker writes to the descriptors themselves.
    stdout: true,
    stderr: true,
  });
  worker.on("message", (status) => process.exit(status));
  worker.on("error", (trap) => {
    clear();
    basics.write(2, Buffer.from(`error: ${crashMessage(trap)}\n`));
    process.exit(2);
  });
}

/** @param {WebAssembly.Module} module @param {Past} past */
function work(module, { input, pipes, written, report }) {
  /** @type {import("../system/instance.js").Calls} */
  const calls = {
    ...basics,
    ...processes,
    ...watching,
    ...http,
    ...lines,
    exit(status) {
      if (!report) return parentPort?.postMessage(status);
      // The main thread is blocked, and hears no message.
      Atomics.store(workerData.status, 0, status);
      Atomics.notify(workerData.status, 0);
    },
    runInPlace: () => report ?? null,
    read: (path, most) => pipes.get(path) ?? basics.read(path, most),
    readInput: () => input.shift() ?? basics.readInput(),
    write(descriptor, bytes) {
      const done = Math.min(written[descriptor] || 0, bytes.length);
      written[descriptor] -= done;
      basics.write(descriptor, bytes.subarray(done));
    },
  };
  const goOn = () => /** @type {Function} */ (exports.command)();
  /** @param {string} name @param {unknown[]} args */
  const answer = (name, args) =>
    report ? calls[name](...args) : locked(() => calls[name](...args));
  const { exports } = instantiate(module, answer, goOn);
  goOn();
}

if (!isMainThread) work(workerData.module, workerData.past);
