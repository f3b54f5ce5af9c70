// Child processes, scratch files and terminal modes that do not outlive eggc, however it ends.
//
// The worker makes them, but only the main thread hears signals. So the worker sends it a note of
// each, and holds a lock during every call, which keeps a signal from slipping in between the two.
import { MessageChannel, receiveMessageOnPort, workerData } from "node:worker_threads";
import { INTERRUPTED, SIGNALS, fs, isWindows, require } from "./builtins.js";

/** @typedef {"background" | "foreground" | "file" | "terminal" | "forwarded" | "fate"} Kind */

/** A call that takes longer than this is waiting for input, and starts nothing. */
const LONGEST_CALL = 200;

/** In the worker. @param {Kind} kind @param {number | string} item @param {boolean} isThere */
export function note(kind, item, isThere) {
  workerData.notes.postMessage([kind, item, isThere]);
}

/** In the worker. Only the thread that has changed the terminal can change it back. @param {() => void} restore */
export function beforeSignal(restore) {
  note("terminal", 0, true);
  workerData.notes.on("message", (/** @type {string} */ signal) => {
    restore();
    note("fate", signal, true);
  });
}

/** In the worker. @template T @param {() => T} call */
export function locked(call) {
  const { lock } = workerData;
  while (Atomics.compareExchange(lock, 0, 0, 1) !== 0) Atomics.wait(lock, 0, 2);
  try {
    return call();
  } finally {
    Atomics.compareExchange(lock, 0, 1, 0);
    Atomics.notify(lock, 0);
  }
}

/** In the main thread. Returns what the worker needs, and a function that clears all away. */
export function watchLeftovers() {
  const { port1, port2 } = new MessageChannel();
  const lock = new Int32Array(new SharedArrayBuffer(4));
  /** @type {Record<Kind, Set<any>>} */
  const all = {
    background: new Set(),
    foreground: new Set(),
    file: new Set(),
    terminal: new Set(),
    forwarded: new Set(),
    fate: new Set(),
  };

  /** @param {[Kind, unknown, boolean]} note */
  function record([kind, item, isThere]) {
    all[kind][isThere ? "add" : "delete"](item);
  }

  function catchUp() {
    for (let next; (next = receiveMessageOnPort(port1));) record(next.message);
  }

  /** Keeps the worker from making another call. Returns false if it is stuck in one. */
  function takeLock() {
    for (let waited = 0; waited < LONGEST_CALL; waited += 5) {
      if (Atomics.compareExchange(lock, 0, 0, 2) !== 1) return true;
      Atomics.wait(lock, 0, 1, 5);
    }
    return false;
  }

  /** Returns whether the worker can be ended. */
  function clear() {
    const hasLock = takeLock();
    catchUp();
    all.background.forEach(killTree);
    all.foreground.forEach((pid) => send(pid, "SIGKILL"));
    all.file.forEach(remove);
    return hasLock;
  }

  /** @param {NodeJS.Signals} signal */
  function end(signal) {
    const canExit = clear();
    // On Windows, `kill` would give the status 1, which means a fault in the program.
    if (isWindows && canExit) process.exit(INTERRUPTED);
    process.removeAllListeners(signal);
    process.kill(process.pid, isWindows ? "SIGINT" : signal);
  }

  /** @param {NodeJS.Signals} signal */
  function handle(signal) {
    catchUp();
    // A key has reached a child that shares the terminal already, and on Windows every child.
    const isKey =
      isWindows || (/INT|QUIT/.test(signal) && [0, 1, 2].some(require("node:tty").isatty));
    if (all.foreground.size > 0) all.foreground.forEach((pid) => isKey || send(pid, signal));
    else if (all.forwarded.has(signal))
      all.background.forEach((pid) => isWindows || send(-pid, signal));
    else if (all.terminal.size > 0) {
      port1.postMessage(signal);
      // The worker may be too busy to answer.
      setTimeout(end, 5 * LONGEST_CALL, signal);
    } else end(signal);
  }

  port1.on("message", (message) => {
    record(message);
    all.fate.forEach(end);
  });
  for (const signal of SIGNALS) process.on(signal, handle);
  return { shared: { notes: port2, lock }, clear };
}

/** @param {number} pid @param {NodeJS.Signals} signal */
function send(pid, signal) {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended by itself.
  }
}

/** Ends a process and all that it has started. @param {number} pid */
export function killTree(pid) {
  if (isWindows)
    require("node:child_process").spawnSync("taskkill", ["/T", "/F", "/PID", String(pid)], {
      stdio: "ignore",
    });
  send(isWindows ? pid : -pid, "SIGKILL");
}

/** @param {string} path A file or a folder. */
export function remove(path) {
  try {
    // On Windows a process that has just been ended may still hold a file.
    fs.rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 30 });
  } catch {
    // It is hidden or in the temporary folder, and does no harm.
  }
}
