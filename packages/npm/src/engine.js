// The compiler, as a WebAssembly module. `src/wasm` in the Rust source is the other side.
import { isOverflow } from "../../../src/runtime/ending.js";
import { toJson } from "../../../src/runtime/json.js";

/**
 * @typedef {import("../types/index.js").Diagnostic} Diagnostic
 *
 * @typedef {object} Host A host module. All but the extras have `names` or `source`.
 * @property {string} specifier
 * @property {string[]} [names]
 * @property {string} [source]
 * @property {string} [filename]
 * @property {string} [package]
 * @property {boolean} [isProgram] It is the very file that is being compiled.
 *
 * @typedef {{ method: string, filename?: string, imports?: Host[], [option: string]: unknown }} Request
 *
 * @typedef {object} Reply
 * @property {Diagnostic} [error] The program is at fault.
 * @property {string} [refusal] The options are.
 * @property {boolean} [hasOverflowed] The error is only that the engine's stack was too small.
 * @property {Uint8Array} bytes The code, the tree or the text.
 *
 * @typedef {(request: Request, source?: string | Uint8Array) => Reply & Record<string, any>} Ask
 */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @param {Uint8Array} bytes */
export const textOf = (bytes) => decoder.decode(bytes);

/**
 * Half of a surrogate pair has no UTF-8. As UTF-16, the compiler can point at it.
 * @param {string | Uint8Array} source
 */
function encode(source) {
  if (typeof source !== "string") return { bytes: source, isText: false };
  if (!/\p{Cs}/u.test(source)) return { bytes: encoder.encode(source), isText: true };
  const units = Uint16Array.from(`\ufeff${source}`.split(""), (unit) => unit.charCodeAt(0));
  return { bytes: new Uint8Array(units.buffer), isText: false };
}

/** @param {any} exports @param {Request} request @param {string | Uint8Array} source */
function exchange({ memory, reserve, answer }, request, source) {
  const { bytes, isText } = encode(source);
  const head = encoder.encode(toJson({ ...request, isText }) + "\n");
  const place = reserve(head.length + bytes.length) >>> 0;
  new Uint8Array(memory.buffer, place).set(head);
  new Uint8Array(memory.buffer, place + head.length).set(bytes);

  const start = answer() >>> 0;
  const length = new DataView(memory.buffer).getUint32(start, true);
  const reply = new Uint8Array(memory.buffer, start + 4, length);
  const end = reply.indexOf(10);
  return { ...JSON.parse(textOf(reply.subarray(0, end))), bytes: reply.slice(end + 1) };
}

/** @param {() => WebAssembly.Instance} instantiate @returns {Ask} */
export function start(instantiate) {
  /** @type {WebAssembly.Instance | undefined} */
  let instance;
  return (request, source = "") => {
    instance ??= instantiate();
    try {
      return exchange(instance.exports, request, source);
    } catch (/** @type {any} */ cause) {
      // It stopped in mid-call, which leaves the instance's memory in no state to use.
      instance = instantiate();
      if (!isOverflow(cause)) throw new Error(crashMessage(cause), { cause });
      const reply = exchange(instance.exports, { ...request, method: "stackTooSmall" }, "");
      return { ...reply, hasOverflowed: true };
    }
  };
}

/** @param {Error} trap */
export const crashMessage = (trap) => `eggc has run out of memory, or has a bug (${trap.message})`;
