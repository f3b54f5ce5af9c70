// Loads the module that is built for Node, and answers its calls. `src/system/node/calls.rs` in the Rust
// source is the other side.
import { toJson } from "../../../../src/runtime/json.js";
import { textOf } from "../engine.js";
import { fs, ownFile, require } from "./builtins.js";

/**
 * Each function takes a call's arguments and then its bytes. It returns a value, bytes, a `Both`, or
 * a promise of one of those.
 * @typedef {Record<string, (...args: any[]) => unknown>} Calls
 */

/** A value, and bytes that go with it. */
export class Both {
  /** @param {unknown} value @param {Uint8Array} bytes */
  constructor(value, bytes) {
    this.value = value;
    this.bytes = bytes;
  }
}

export function loadModule() {
  return new WebAssembly.Module(fs.readFileSync(ownFile("node.wasm")));
}

/**
 * @param {WebAssembly.Module} module
 * @param {(name: string, args: unknown[]) => any} answer
 * @param {() => void} onReply Hears that a promise has been kept.
 */
export function instantiate(module, answer, onReply = () => {}) {
  /** @type {Map<number, Uint8Array[]>} */
  const replies = new Map();
  let lastTicket = 0;

  /** @param {number} start @param {number} [length] */
  const view = (start, length) =>
    new Uint8Array(
      /** @type {WebAssembly.Memory} */ (instance.exports.memory).buffer,
      start >>> 0,
      length,
    );

  /** @param {number} ticket @param {PromiseLike<unknown>} promise */
  function replyLater(ticket, promise) {
    /** @param {Uint8Array[]} reply */
    function deliver(reply) {
      replies.set(ticket, reply);
      onReply();
    }
    promise.then(
      (result) => deliver(encodeResult(result)),
      (error) => deliver(encodeError(error)),
    );
  }

  /** @type {Record<string, (...args: number[]) => unknown>} */
  const system = {
    call(head, headLength, bytes, length) {
      const [name, args] = JSON.parse(textOf(view(head, headLength)));
      lastTicket = (lastTicket + 1) | 0;
      const ticket = lastTicket;
      try {
        const result = answer(name, [...args, view(bytes, length)]);
        if (typeof result?.then === "function") replyLater(ticket, result);
        else replies.set(ticket, encodeResult(result));
      } catch (error) {
        replies.set(ticket, encodeError(error));
      }
      return ticket;
    },
    reply_length: (ticket) =>
      replies.get(ticket)?.reduce((sum, part) => sum + part.length, 0) ?? -1,
    take_reply(ticket, place) {
      const [head, bytes] = replies.get(ticket) ?? [];
      view(place).set(head);
      view(place).set(bytes, head.length);
      replies.delete(ticket);
    },
  };
  /** @type {WebAssembly.Instance} */
  const instance = new WebAssembly.Instance(module, { system });
  return instance;
}

/** @param {unknown} result */
function encodeResult(result) {
  if (result instanceof Both) return encode([result.value, null], result.bytes);
  return ArrayBuffer.isView(result)
    ? encode([null, null], /** @type {Uint8Array} */ (result))
    : encode([result, null]);
}

/** Only an error of the system's is a reply. @param {any} error */
function encodeError(error) {
  if (typeof error?.code !== "string") throw error;
  const text = require("node:util").getSystemErrorMap().get(error.errno)?.[1] ?? error.message;
  return encode([null, [error.code, text]]);
}

/** @param {unknown} head @param {Uint8Array} bytes */
const encode = (head, bytes = new Uint8Array()) => [Buffer.from(toJson(head) + "\n"), bytes];
