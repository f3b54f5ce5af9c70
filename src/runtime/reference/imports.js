// What `--import` means, for the reference interpreters. Each import runs once, in order, and a file of
// Egg sees those that stand before it.
import { parse, run } from "./egg.js";

/**
 * @typedef {{ kind: "javascript" | "extras", specifier: string }} OtherImport
 * @typedef {{ kind: "egg", specifier: string, text: string } | OtherImport} Import
 * @typedef {Record<string, unknown>} Exports
 */

/**
 * Runs the imports, and returns the names that they add to the top scope. Each `yield` asks for the
 * next JavaScript module, since only whoever calls this can load one.
 * @param {Import[]} imports
 * @param {Exports} builtins These replace the interpreter's own.
 * @param {Exports} extras
 * @returns {Generator<void, Exports, Exports>}
 */
export function* runImports(imports, builtins, extras) {
  /** @type {Map<string, Exports>} */
  const loaded = new Map();

  /** Takes the value that each export of the first imports has at this moment. @param {number} count */
  function topScope(count) {
    const modules = imports.slice(0, count).map(({ specifier }) => loaded.get(specifier));
    const names = Object.assign(Object.create(null), builtins, ...modules);
    delete names.default;
    return names;
  }

  for (const [index, module] of imports.entries()) {
    if (loaded.has(module.specifier)) continue;
    if (module.kind === "egg") loaded.set(module.specifier, runEgg(module.text, topScope(index)));
    else if (module.kind === "extras") loaded.set(module.specifier, extras);
    else loaded.set(module.specifier, yield);
  }
  return topScope(imports.length);
}

/** Runs a file of Egg, and returns its top-level variables as live exports. @param {string} text @param {Exports} host */
function runEgg(text, host) {
  const program = parse(text);
  const variables = new Map();
  run(program, host, variables);

  const exports = Object.create(null);
  for (const name of new Set(definedNames(program))) {
    if (name === "default" || name === "then") continue;
    Object.defineProperty(exports, name, { enumerable: true, get: () => variables.get(name) });
  }
  return exports;
}

/** How many arguments these special forms take. */
const ARGUMENT_COUNTS = new Map(Object.entries({ if: 3, while: 2, define: 2, set: 2 }));

/**
 * Every name that an expression could define in the scope that it runs in.
 * @param {import("./egg.js").Expression} node
 * @returns {string[]}
 */
function definedNames(node) {
  if (node.type !== "apply") return [];
  const { operator, args } = node;
  const form = operator.type === "word" ? operator.name : "";
  // A function has a scope of its own, and a malformed form runs none of its arguments.
  if (form === "fun" || args.length !== (ARGUMENT_COUNTS.get(form) ?? args.length)) return [];
  if (form !== "define" && form !== "set") return [operator, ...args].flatMap(definedNames);

  const [target, value] = args;
  if (target.type !== "word") return [];
  return form === "define" ? [target.name, ...definedNames(value)] : definedNames(value);
}
