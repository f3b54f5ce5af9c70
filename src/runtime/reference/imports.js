// What imports mean, for the reference interpreter. A file gets copies of what each `--import` has, and
// the very variables of each file of Egg that an `#import` line names.
import { parse, run } from "./egg.js";

/**
 * `Imports` in `src/system/launcher/once.rs` explains the fields.
 * @typedef {{ kind: "javascript" | "extras" | "egg", text: string, optionsSeen: number, lines: number[] }} Module
 * @typedef {{ modules: Module[], options: number[], urls: string[] }} Imports
 * @typedef {Record<string, unknown>} Exports
 */

/**
 * Parses a program's files, and returns a function that runs them. Each `yield` of that asks for the next
 * JavaScript module, since only whoever calls it can load one.
 * @param {string} text The program.
 * @param {Imports} imports
 * @param {Exports} builtins These replace the interpreter's own.
 * @param {Exports} extras
 * @returns {() => Generator<void, unknown, Exports>}
 */
export function withImports(text, { modules, options }, builtins, extras) {
  const last = modules.length - 1;
  const trees = modules.map((module, index) =>
    module.kind === "egg" ? parse(index === last ? text : module.text) : undefined,
  );
  /** The variables of each file of Egg that has run, and the exports of each other module. @type {any[]} */
  const loaded = [];

  /** The value that each name of a module has at this moment. @param {number} index @returns {Exports} */
  function copyOf(index) {
    const tree = trees[index];
    const copy = Object.create(null);
    if (tree) {
      for (const name of definedNames(tree)) copy[name] = loaded[index].get(name);
      delete copy.then;
    } else {
      Object.assign(copy, loaded[index]);
    }
    delete copy.default;
    return copy;
  }

  /** @param {number} index */
  const namesFromLine = (index) =>
    trees[index] ? loaded[index] : new Map(Object.entries(copyOf(index)));

  return function* () {
    let value;
    for (const [index, { kind, optionsSeen, lines }] of modules.entries()) {
      const tree = trees[index];
      if (tree) {
        const copies = options.slice(0, optionsSeen).map(copyOf);
        const host = Object.assign(Object.create(null), builtins, ...copies);
        loaded[index] = new Map();
        value = run(tree, host, lines.map(namesFromLine), loaded[index]);
      } else {
        loaded[index] = kind === "extras" ? extras : yield;
      }
    }
    return value;
  };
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
