// The service behind `eggc repl`: runs compiled entries, and keeps their top-level names.
import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import { describe } from "../../ending.js";
import { LoadError, onUncaught, withHosts } from "../host-modules.js";
import { finishBrokenWrite, keepOutputFlowing } from "../stdout.js";

/**
 * How to read and change a variable, which may be one that a file of Egg shares.
 * @typedef {{ get: () => unknown, set: (value: unknown) => void }} Variable
 */

/** @type {Map<string, Variable>} */
const names = new Map();

// One table serves as both the top scope and the program's, since no program can tell them apart.
const scope = {
  /** @param {string} name */
  read(name) {
    const variable = names.get(name);
    if (!variable) throw new ReferenceError(`Undefined binding: ${name}`);
    return variable.get();
  },

  /** @param {string} name @param {unknown} value */
  define(name, value) {
    if (typeof value === "function" && !value.name)
      Reflect.defineProperty(value, "name", { value: name });
    names.set(name, { get: () => value, set: (next) => (value = next) });
    return value;
  },

  /** @param {string} name @param {unknown} value */
  set(name, value) {
    const variable = names.get(name);
    if (!variable) throw new ReferenceError(`Setting undefined variable ${name}`);
    variable.set(value);
  },
};

let colors = false;

/** @param {string} name @param {Variable["get"]} get @param {Variable["set"]} set */
function addVariable(name, get, set) {
  try {
    get();
  } catch {
    // Its `define` has never run.
    return;
  }
  names.set(name, { get, set });
}

/**
 * Runs some imports, and adds their names to the table. Returns why that failed, if it did.
 * @param {{ topScope: string, urls: string[], colors: boolean }} request
 * `topScope` is a compiled program whose value is a function. That hands over each variable.
 */
async function addImports(request) {
  ({ colors } = request);
  try {
    const { value } = await withHosts(request.urls, () =>
      runInThisContext(request.topScope, { displayErrors: false }),
    );
    /** @type {Function} */ (value)(addVariable);
  } catch (thrown) {
    return thrown instanceof LoadError ? thrown.message : describe(thrown, inspect);
  }
  // The first imports are those of `--import`, which every file that is loaded later gets too.
  if (!("$host" in globalThis)) {
    const values = Array.from(names, ([name, { get }]) => [name, get()]);
    Object.assign(globalThis, { $host: Object.fromEntries(values) });
  }
}

/** Runs an entry and shows its value. Returns the error, if there is one. @param {string} code */
function evaluate(code) {
  try {
    const value = runInThisContext(code, { breakOnSigint: true, displayErrors: false });
    process.stdout.write(inspect(value, { colors }) + "\n");
  } catch (/** @type {any} */ thrown) {
    finishBrokenWrite();
    if (thrown?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") return "interrupted";
    return describe(thrown, inspect);
  }
}

Object.assign(globalThis, { $scope: scope });
keepOutputFlowing((problem) => console.error(`error: ${problem}`));
onUncaught((thrown) => console.error(`error: ${describe(thrown, inspect)}`));
// Between entries there is nothing to interrupt, and nothing is worth losing the names for.
const ignore = () => {};
process.on("SIGINT", ignore);

/** @param {{ code: string } | Parameters<typeof addImports>[0]} request */
export async function answer(request) {
  const error = "code" in request ? evaluate(request.code) : await addImports(request);
  return { error, names: [...names.keys()] };
}

/** The input has ended. Timers now run their course, as they would after a file. */
export function finish() {
  process.off("SIGINT", ignore);
}
