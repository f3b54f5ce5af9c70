// The compiler in a page or a worker. Its bytes are in the script, so that no bundler has a file to
// copy, and a page that is opened from disk has none to fetch.
import { start } from "./engine.js";
import letters from "./eggc.wasm.js";

/** @type {WebAssembly.Module | undefined} */
let module;

/**
 * Each byte is a letter from `?` on for its low six bits, after a digit for the high two unless those
 * are zero. Unlike base64, that keeps the repetitions which gzip looks for.
 */
function bytes() {
  const all = new Uint8Array(letters.length);
  let length = 0;
  for (let index = 0; index < letters.length; index++) {
    const code = letters.charCodeAt(index);
    if (code < 63) all[length] = (code - 48) << 6;
    else all[length++] |= code - 63;
  }
  return all.subarray(0, length);
}

export const ask = start(
  () => new WebAssembly.Instance((module ??= new WebAssembly.Module(bytes()))),
);
