#!/usr/bin/env node
// The package's `eggc` command. The commands themselves are in Rust, and `../system` answers their calls.
//
// A command needs a worker, since only that can have a stack that fits the limits. But one takes long
// to start, so the quick commands try their luck on this thread, and start again if they have to.
import { crashMessage, isOverflow } from "../engine.js";
import { instantiate, loadModule } from "../system/instance.js";
import { basics } from "../system/basics.js";

/** What the first try has read and written, so that the second does not do it again. */
const past = { input: /** @type {Uint8Array[]} */ ([]), written: [0, 0, 0] };

/** The first try has made a call that only the worker answers. */
const MOVE = Symbol();

const module = loadModule();
const words = process.argv.slice(2);
const isQuick =
  !/^(diff|fuzz|grade|lsp|playground|repl)$/.test(words[0]) && !words.includes("--interpret");
if (!isQuick || !tryHere())
  import("./worker.js").then(({ startWorker }) => startWorker(module, past));

/** Returns whether that has worked. */
function tryHere() {
  /** @type {import("../runner/run.js").Job & { argv: string[] } | undefined} */
  let job;
  /** @type {(mishap: unknown) => void} */
  let report;

  /** @type {import("../system/instance.js").Calls} */
  const calls = {
    ...basics,
    exit: (status) => process.exit(status),
    readInput: () => past.input[past.input.push(/** @type {Buffer} */ (basics.readInput())) - 1],
    write(descriptor, bytes) {
      past.written[descriptor] += bytes.length;
      basics.write(descriptor, bytes);
    },
    // A mishap has to be told before any more of the program runs, which a real promise would allow.
    runInPlace: (wanted) => (
      (job = wanted),
      { then: (/** @type {any} */ hear) => ((report = hear), { then() {} }) }
    ),
  };
  const { command } = /** @type {Record<string, Function>} */ (
    instantiate(module, (name, args) => {
      if (!Object.hasOwn(calls, name)) throw MOVE;
      return calls[name](...args);
    }).exports
  );

  try {
    command();
  } catch (/** @type {any} */ thrown) {
    if (thrown === MOVE || isOverflow(thrown)) return false;
    giveUp(crashMessage(thrown), 2);
  }
  import("../runner/run.js").then(({ runJob }) => {
    if (!job) return;
    process.argv.splice(1, Infinity, ...job.argv);
    return runJob(job, (mishap) => {
      report(mishap);
      try {
        command();
      } catch {
        // It is too late to start again, so the error goes without its place.
      }
      return giveUp(Reflect.get(mishap, "text"), 1);
    });
  });
  return true;
}

/** @param {string} message @param {number} status @returns {never} */
function giveUp(message, status) {
  basics.write(2, Buffer.from(`error: ${message}\n`));
  process.exit(status);
}
