// The service behind `eggc repl`: runs compiled entries, and keeps their top-level names.
import { inspect } from "node:util";
import { runInThisContext } from "node:vm";
import { describe } from "../../ending.js";
import { LoadError, onUncaught, urlsOf, withHosts } from "../host-modules.js";
import { finishBrokenWrite, keepOutputFlowing } from "../stdout.js";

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

/**
 * Fills the table. Returns why that failed, if it did.
 * @param {{ topScope: string, imports: import("../run.js").Job["imports"], colors: boolean }} request
 * `topScope` is a compiled program whose value is a function. That hands over each builtin and each import.
 */
async function start(request) {
  ({ colors } = request);
  try {
    const { value } = await withHosts(urlsOf(request.imports), () =>
      runInThisContext(request.topScope),
    );
    /** @type {Function} */ (value)(names.set.bind(names));
  } catch (thrown) {
    return thrown instanceof LoadError ? thrown.message : describe(thrown, inspect);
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

/** @param {{ code: string } | Parameters<typeof start>[0]} request */
export async function answer(request) {
  const error = "code" in request ? evaluate(request.code) : await start(request);
  return { error, names: [...names.keys()] };
}

/** The input has ended. Timers now run their course, as they would after a file. */
export function finish() {
  process.off("SIGINT", ignore);
}
