// The compiler in a page or a worker. Its bytes are in the script, so that no bundler has a file to
// copy, and a page that is opened from disk has none to fetch.
import { start } from "./engine.js";
import packed from "./eggc.wasm.js";

/** @type {WebAssembly.Module | undefined} */
let module;

/**
 * Each byte is written as its rank, with the commonest first. That is a letter from `?` on for the low six bits, after
 * a digit for the high two unless those are zero. Unlike base64, this keeps the repetitions which gzip looks for.
 */
function bytes() {
  const { byRank, letters } = packed;
  const all = new Uint8Array(letters.length);
  let length = 0;
  for (let index = 0; index < letters.length; index++) {
    const highBits = letters.charCodeAt(index) < 63 ? Number(letters[index++]) << 6 : 0;
    all[length++] = byRank[highBits | (letters.charCodeAt(index) - 63)];
  }
  return all.subarray(0, length);
}

export const ask = start(
  () => new WebAssembly.Instance((module ??= new WebAssembly.Module(bytes()))),
);
