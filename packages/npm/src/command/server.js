// `eggc lsp`: passes bytes to the language server, and reads the host modules that it wants.
import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort } from "node:worker_threads";
import { ask } from "../node-engine.js";

/** @type {Record<string, any>} */
let state = { imports: [] };

/** @param {string} path */
function hostText(path) {
  try {
    const file = resolve(state.root?.startsWith("file:") ? fileURLToPath(state.root) : ".", path);
    return statSync(file).isFile() ? readFileSync(file, "utf8") : null;
  } catch {
    return null;
  }
}

parentPort?.on("message", (/** @type {Uint8Array | null} */ input) => {
  if (!input) return parentPort?.postMessage({ bytes: "", exit: 0 });
  do {
    state = ask({ method: "lsp", hostTexts: state.imports.map(hostText) }, input);
    // The instance has been replaced, and the open documents with it. The editor will start anew.
    if (state.error) throw new Error("eggc lsp ran out of memory");
    input = new Uint8Array();
    if (!state.isIdle) parentPort?.postMessage({ bytes: state.bytes, exit: state.exit });
  } while (!state.isIdle && state.exit === null);
});
