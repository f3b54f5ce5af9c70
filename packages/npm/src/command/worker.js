// Runs a command in a worker, while the main thread sees to signals.
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { crashMessage } from "../engine.js";
import { LARGE_STACK } from "../host/builtins.js";
import { http } from "../host/http.js";
import { instantiate } from "../host/instance.js";
import { locked, watchLeftovers } from "../host/leftovers.js";
import { lines } from "../host/lines.js";
import { processes } from "../host/processes.js";
import { system } from "../host/system.js";
import { watching } from "../host/watching.js";

/** @typedef {{ input: Uint8Array[], written: number[] }} Past */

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
    system.write(2, Buffer.from(`error: ${crashMessage(trap)}\n`));
    process.exit(2);
  });
}

/** @param {WebAssembly.Module} module @param {Past} past */
function work(module, { input, written }) {
  /** @type {import("../host/instance.js").Calls} */
  const calls = {
    ...system,
    ...processes,
    ...watching,
    ...http,
    ...lines,
    exit: (status) => parentPort?.postMessage(status),
    runInPlace: () => null,
    readInput: () => input.shift() ?? system.readInput(),
    write(descriptor, bytes) {
      const done = Math.min(written[descriptor] || 0, bytes.length);
      written[descriptor] -= done;
      system.write(descriptor, bytes.subarray(done));
    },
  };
  const goOn = () => /** @type {Function} */ (exports.command)();
  const { exports } = instantiate(module, (name, args) => locked(() => calls[name](...args)), goOn);
  goOn();
}

if (!isMainThread) work(workerData.module, workerData.past);
