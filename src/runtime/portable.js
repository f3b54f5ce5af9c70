// Tells whether a run of Egg leans on JavaScript, or would go the same in any language.
import { BUILTINS } from "./reference/egg.js";

/** Every language can hold such a number, and prints it alike. @param {unknown} value */
const isWhole = (value) => typeof value === "number" && Object.is(value, value | 0);

/** @typedef {(args: any[]) => boolean} Test */

/** @param {string[]} types @returns {Test} */
const twoOf =
  (...types) =>
  (args) =>
    args.length === 2 && typeof args[0] === typeof args[1] && types.includes(typeof args[0]);

/** The arguments that each builtin may be given. @type {Record<string, Test>} */
const IS_PORTABLE = {
  "+": twoOf("number", "string"),
  "-": twoOf("number"),
  "*": twoOf("number"),
  "/": () => false,
  "==": twoOf("number", "string", "boolean"),
  "<": twoOf("number"),
  ">": twoOf("number"),
  print: (args) => args.length === 1 && ["number", "string"].includes(typeof args[0]),
  length: (args) => args.length === 1 && Array.isArray(args[0]),
  element: ([array, index, ...surplus]) =>
    Array.isArray(array) && isWhole(index) && index in array && surplus.length === 0,
};

/**
 * Egg's builtins, which tell of each use that is not portable.
 * @param {Record<string, unknown>} watched Builtins that are watched for other things already.
 * @param {() => void} onJavaScript
 */
export function portableBuiltins(watched, onJavaScript) {
  const entries = Object.entries(IS_PORTABLE).map(([name, isPortable]) => {
    const builtin = /** @type {Function} */ (watched[name] ?? BUILTINS[name]);
    /** @param {unknown[]} args */
    function checked(...args) {
      if (!isPortable(args)) onJavaScript();
      const result = builtin(...args);
      if ([result, ...args].some((it) => typeof it === "number" && !isWhole(it))) onJavaScript();
      return result;
    }
    return [name, checked];
  });
  return Object.fromEntries(entries);
}
