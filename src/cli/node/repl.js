// The process behind `eggc repl`: runs compiled entries, and keeps their top-level names.
import { formatWithOptions, inspect } from "node:util";
import { runInThisContext } from "node:vm";
import { describe, redirectStdout, reply, serve } from "./common.js";

/** @type {Map<string, unknown>} */
const names = new Map();

// One table serves as both the top scope and the program's, since no program can tell them apart.
const scope = {
  /** @param {string} name */
  read(name) {
    if (!names.has(name)) throw new ReferenceError(`Undefined binding: ${name}`);
    return names.get(name);
  },

  /** @param {string} name @param {unknown} value */
  define(name, value) {
    if (typeof value === "function" && !value.name)
      Reflect.defineProperty(value, "name", { value: name });
    names.set(name, value);
    return value;
  },

  /** @param {string} name @param {unknown} value */
  set(name, value) {
    if (!names.has(name)) throw new ReferenceError(`Setting undefined variable ${name}`);
    names.set(name, value);
  },
};

let colors = false;
let isReady = false;
/** @type {string[]} */
const early = [];

/** Host modules may print while they load, before eggc listens for output. @param {string} output */
function show(output) {
  if (isReady) reply({ output });
  else early.push(output);
}

/** @param {string} code */
function evaluate(code) {
  try {
    return {
      value: inspect(runInThisContext(code, { breakOnSigint: true, displayErrors: false }), {
        colors,
      }),
    };
  } catch (/** @type {any} */ thrown) {
    return {
      error: thrown?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED" ? "interrupted" : describe(thrown),
    };
  }
}

Object.assign(globalThis, { $scope: scope });
redirectStdout(show);
console.log = (...values) => show(formatWithOptions({ colors }, ...values) + "\n");
// Between entries there is nothing to interrupt, and nothing is worth losing the names for.
process.on("SIGINT", () => {});
process.on("uncaughtException", (thrown) => console.error(describe(thrown)));

/**
 * The first request has `builtins`: a script that yields their names and values in pairs.
 * @typedef {{ code: string } | { builtins: string, colors: boolean }} Request
 */
await serve((/** @type {Request} */ request, host) => {
  if ("code" in request) {
    reply({ ...evaluate(request.code), names: [...names.keys()] });
    return;
  }
  for (const [name, value] of [...runInThisContext(request.builtins), ...Object.entries(host)]) {
    names.set(name, value);
  }
  ({ colors } = request);
  isReady = true;
  reply({ output: early.join(""), names: [...names.keys()] });
});
