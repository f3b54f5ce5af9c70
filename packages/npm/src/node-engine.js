// The compiler under Node.
import { start } from "./engine.js";
import { ownFile, require } from "./system/builtins.js";
import { instantiate, loadModule } from "./system/instance.js";
import { basics } from "./system/basics.js";

/** @type {WebAssembly.Module | undefined} */
let module;

export const ask = start(() =>
  instantiate((module ??= loadModule()), (name, args) => basics[name](...args)),
);

/**
 * A file, or else a package as `import` finds it from the current folder.
 * @param {string} name
 * @param {string} [importer] Without one, the module is named by its URL.
 * @param {string} [program] The file that is being compiled.
 * @returns {import("./engine.js").Host}
 */
export function findHost(name, importer, program) {
  const { host, problem } = ask({ method: "findHost", name, importer, program });
  if (problem) throw new Error(problem);
  return host;
}

/**
 * A module that sets a variable of a file of Egg has that file's code inside it. This notices when that
 * makes one file run twice.
 */
export class Duplicates {
  /** The files whose code is inside each module. @type {Map<string, string[]>} */
  #modules = new Map();
  /** The modules that have each file's code. @type {Map<string, Set<string>>} */
  #holders = new Map();

  /** Returns any warning. @param {string[]} inside The module's own file is the last. */
  add(inside) {
    const module = inside.at(-1) ?? "";
    for (const file of this.#modules.get(module) ?? []) this.#holders.get(file)?.delete(module);
    this.#modules.set(module, inside);
    let warning;
    for (const file of inside) {
      const holders = (this.#holders.get(file) ?? new Set()).add(module);
      this.#holders.set(file, holders);
      const linker = [...holders].find((holder) => holder !== file);
      if (holders.size < 2) continue;
      warning ??=
        `${file} runs twice, and each run has its own variables. ${linker} has a copy of it, since one ` +
        "module cannot `set` a variable of another. Set each variable in the file that defines it, through " +
        "a function, or let JavaScript import only the main file.";
    }
    return warning;
  }
}

/**
 * The same within the native limits: what is too deep for this thread is tried on a larger stack.
 * @type {import("./engine.js").Ask}
 */
export function askDeep(request, source) {
  const reply = ask(request, source);
  if (!reply.hasOverflowed) return reply;
  const { serialize, deserialize } = require("node:v8");
  const options = { input: serialize([request, source]), maxBuffer: Infinity };
  const { status, stdout } = require("node:child_process").spawnSync(
    process.execPath,
    [ownFile("deep.js")],
    options,
  );
  return status === 0 ? deserialize(stdout) : reply;
}
