// What the scripts that eggc runs under Node have in common.
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { inspect, types } from "node:util";

// eggc takes an exit without an answer to mean that this Node will not do.
if (Number.parseInt(process.versions.node) < 20) process.exit(2);

const pause = new Int32Array(new SharedArrayBuffer(4));

/**
 * Writes to standard output before it returns. A program never yields to the event loop, so
 * `process.stdout` would queue output without bound and never notice that the reader has left.
 * @param {string} text
 */
export function write(text) {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(1, bytes, written);
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code === "EPIPE" || code === "ECONNRESET") process.exit(0);
      if (code !== "EAGAIN" && code !== "EINTR") throw error;
      Atomics.wait(pause, 0, 0, 1);
    }
  }
}

/**
 * Sends one line of JSON. Half of a surrogate pair, which Rust cannot hold, goes as its escape.
 * @param {unknown} message
 */
export function reply(message) {
  const escapeHalves = (/** @type {string} */ _key, /** @type {unknown} */ value) =>
    typeof value === "string"
      ? value.replace(/\p{Cs}/gu, (half) => JSON.stringify(half).slice(1, -1))
      : value;
  write(JSON.stringify(message, escapeHalves) + "\n");
}

/**
 * Loads the host modules named on the command line, says that it is ready, and handles requests.
 * @param {(request: any, host: Host) => void | Promise<void>} handle
 */
export async function serve(handle) {
  let host;
  try {
    host = await loadHost(process.argv.slice(2));
  } catch (error) {
    reply(/** @type {Error} */ (error).message);
    return;
  }
  reply(null);
  // Newer versions of `readline` also end a line at U+2028, which JSON leaves as it is.
  let unfinished = "";
  for await (const chunk of process.stdin.setEncoding("utf8")) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    for (const line of lines) await handle(JSON.parse(line), host);
  }
  process.exit(0);
}

/** @typedef {Record<string, unknown>} Host */

/**
 * The named exports of the modules, of which later ones win.
 * @param {string[]} urls
 */
export async function loadHost(urls) {
  const modules = [];
  for (const url of urls) {
    try {
      modules.push(await import(url));
    } catch (cause) {
      throw new Error(`cannot load ${fileURLToPath(url)}: ${describe(cause)}`, { cause });
    }
  }
  /** @type {Host} */
  const host = Object.assign(Object.create(null), ...modules);
  delete host.default;
  return host;
}

/**
 * Sends whatever is written to `process.stdout`, by `console.log` or otherwise, to `output`.
 * @param {(text: string) => void} output
 */
export function redirectStdout(output) {
  process.stdout.write = (chunk) => {
    output(typeof chunk === "string" ? chunk : Buffer.from(chunk).toString());
    return true;
  };
}

/** @param {unknown} thrown */
export function describe(thrown) {
  return types.isNativeError(thrown)
    ? `${thrown.name}: ${thrown.message}`
    : `uncaught ${inspect(thrown)}`;
}

/** @param {unknown} thrown */
export function isOverflow(thrown) {
  return (
    types.isNativeError(thrown) && thrown.name === "RangeError" && /call stack/.test(thrown.message)
  );
}
