// The calls that start other processes and wait for them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { constants } from "node:os";
import { INTERRUPTED, isWindows } from "./builtins.js";
import { Both } from "./instance.js";
import { killTree, note, remove } from "./leftovers.js";
import { spawning } from "./basics.js";

/**
 * @typedef {import("node:child_process").ChildProcess} Child
 * @typedef {import("./basics.js").Launch} Launch
 * @typedef {number | [number, string]} Status
 */

/** How long to wait for the rest of the output once a command and all that it started are gone. */
const LAST_WORDS = 1000;

/** A timer takes no more than this. */
const LONGEST_WAIT = 2 ** 31 - 1;

/** @param {number} seconds @param {() => void} act */
export const after = (seconds, act) => setTimeout(act, Math.min(1000 * seconds, LONGEST_WAIT));

/**
 * One in the background leads a process group, so that whatever it starts ends with it.
 * @param {Launch} launch @param {import("node:child_process").StdioOptions} stdio @param {boolean} isBackground
 */
async function start(launch, stdio, isBackground) {
  const child = spawn(...spawning(launch, { stdio, detached: isBackground && !isWindows }));
  const { pid } = child;
  if (pid === undefined) throw (await once(child, "error"))[0];
  note(isBackground ? "background" : "foreground", pid, true);
  /** @type {Promise<Status>} */
  const status = once(child, "exit").then(([code, /** @type {NodeJS.Signals} */ signal]) =>
    signal ? [Reflect.get(constants.signals, signal), signal] : code | 0,
  );
  function end() {
    // On Windows the number of a process that has ended leads nowhere, or to a stranger.
    if (isBackground && !(isWindows && child.exitCode !== null)) killTree(Number(pid));
    note(isBackground ? "background" : "foreground", Number(pid), false);
  }
  return { child, status, end };
}

/** If a signal that ends programs has ended this one, eggc goes the same way. @param {Status} status */
async function sharingFate(status) {
  const signal = Array.isArray(status) ? status[1] : status === INTERRUPTED && "SIGINT";
  if (!signal || !/^SIG(HUP|INT|QUIT|TERM)$/.test(signal)) return status;
  note("fate", signal, true);
  return new Promise(() => {});
}

/** Keeps only the two ends of a stream. @param {import("node:stream").Readable} stream @param {number} length */
function gatherEnds(stream, length) {
  let kept = Buffer.alloc(0);
  stream.on("data", (chunk) => {
    kept = Buffer.concat([kept, chunk]);
    if (kept.length > 2 * length)
      kept = Buffer.concat([kept.subarray(0, length), kept.subarray(-length)]);
  });
  return () => String(kept);
}

/** A process that answers each line with a line. */
class Peer {
  /** @type {Buffer[]} */
  chunks = [];
  isClosed = false;
  onNews = () => {};

  /** @param {Awaited<ReturnType<typeof start>>} process */
  constructor(process) {
    this.process = process;
    this.channel = /** @type {import("node:net").Socket} */ (process.child.stdio[3]);
    this.channel.on("error", () => {});
    this.channel.on("data", (chunk) => (this.chunks.push(chunk), this.onNews()));
    this.channel.on("close", () => ((this.isClosed = true), this.onNews()));
  }

  /** @param {number | null} limit @param {Uint8Array} request */
  exchange(limit, request) {
    if (request.length > 0) this.channel.write(Buffer.from(request));
    return new Promise((resolve) => {
      // A reply that came while this thread was busy gets its turn first.
      const timer = after(limit ?? Infinity, () => setImmediate(resolve, "timedOut"));
      this.onNews = () => {
        const isWhole = this.chunks.at(-1)?.at(-1) === 10;
        if (!isWhole && !this.isClosed) return;
        clearTimeout(timer);
        this.onNews = () => {};
        resolve(isWhole ? Buffer.concat(this.chunks.splice(0)) : "died");
      };
      this.onNews();
    });
  }
}

/** By their process numbers. @type {Map<number, Peer>} */
const peers = new Map();

/** @param {number} id */
const peer = (id) => /** @type {Peer} */ (peers.get(id));

/** @param {string} path A file or a folder. */
function addLeftover(path) {
  note("file", path, true);
}

/** @param {string} path */
function removeLeftover(path) {
  remove(path);
  note("file", path, false);
}

/** @type {import("./instance.js").Calls} */
export const processes = {
  addLeftover,
  removeLeftover,
  // These have names of their own, because the first try answers them too.
  addDraft: addLeftover,
  removeDraft: removeLeftover,
  forwardInterrupts: () => note("forwarded", "SIGINT", true),

  async foreground(launch) {
    const { status, end } = await start(launch, "inherit", false);
    return sharingFate(await status.finally(end));
  },

  async capture(launch, inputFile, limit, mostOutput, stderrEnd) {
    const input = inputFile === null ? "ignore" : openSync(inputFile, "r");
    const starting = start(launch, [input, "pipe", "pipe"], true);
    if (input !== "ignore") closeSync(input);
    const { child, status, end } = await starting;
    const [stdout, stderr] = /** @type {import("node:stream").Readable[]} */ (child.stdio.slice(1));
    const [errors, closed] = [gatherEnds(stderr, stderrEnd), once(child, "close")];
    /** @type {Buffer[]} */
    const chunks = [];
    let [length, timer] = [0, /** @type {NodeJS.Timeout | undefined} */ (undefined)];
    const ending = await new Promise((resolve) => {
      timer = after(limit, () => setImmediate(resolve, "timedOut"));
      status.then((exited) => resolve({ exited }));
      stdout.on("data", (chunk) => {
        if (length <= mostOutput) chunks.push(chunk);
        if ((length += chunk.length) > mostOutput) resolve("flooded");
      });
    });
    clearTimeout(timer);
    end();
    await Promise.race([closed, new Promise((late) => (timer = setTimeout(late, LAST_WORDS)))]);
    clearTimeout(timer);
    for (const stream of [stdout, stderr]) stream.destroy();
    const output = Buffer.concat(chunks).subarray(0, mostOutput);
    return new Both([length > mostOutput ? "flooded" : ending, errors()], output);
  },

  async startPeer(launch, isHeard) {
    const output = isHeard ? "inherit" : "ignore";
    const process = await start(launch, ["ignore", output, output, "overlapped"], true);
    peers.set(Number(process.child.pid), new Peer(process));
    return process.child.pid;
  },

  exchange: (id, limit, request) => peer(id).exchange(limit, request),

  async finishPeer(id) {
    peer(id).channel.destroy();
    return sharingFate(await peer(id).process.status);
  },

  dropPeer(id) {
    peer(id).process.end();
    peer(id).channel.destroy();
    peers.delete(id);
  },
};
