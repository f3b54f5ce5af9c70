// Where compiling happens: here, in the server. The static playground has its own version of this
// one file.

/**
 * @typedef {{ name: string, text: string }} Program
 * @typedef {Program & { path: string }} ServedFile
 * @typedef {{ file: ServedFile | null, examples: Program[] }} Site
 * @typedef {{ optimize?: boolean, extras?: boolean }} Switches
 */

/** @returns {Promise<Site>} */
export async function start() {
  return (await fetch("/start")).json();
}

/**
 * Rejects with a message for the user if there is no answer.
 * @param {"compile" | "script" | "failure" | "format" | "prepare" | "grade" | "compare" | "skip" | "read"} action
 * @param {string | Uint8Array<ArrayBuffer>} source @param {Switches} [switches]
 * @returns {Promise<any>}
 */
export async function ask(action, source, switches = {}) {
  const query = Object.entries(switches).flatMap(([name, isOn]) => (isOn ? [name] : []));
  const response = await fetch(`/${action}?${query.join("&")}`, {
    method: "POST",
    body: source,
  }).catch(() => {
    throw new Error("eggc does not answer. Is `eggc playground` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** A Web Worker that runs programs. */
export function startWorker() {
  return new Worker(new URL("../../../runtime/browser/worker.js", import.meta.url), {
    type: "module",
  });
}
