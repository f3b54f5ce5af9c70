// What `eggc diff` and `eggc fuzz` note about a run, wherever it takes place.
import { inspect, types } from "node:util";
import { Script, compileFunction } from "node:vm";
import { isFixed } from "../reference/messages.js";
import { isOverflow } from "./errors.js";

export const MOST_OUTPUT = 1 << 20;

/**
 * How a function looks is left open, so here all functions look alike.
 * The script's value is an object whose `isSeen` tells that one was printed or made a string.
 */
export const disguiseFunctions = new Script(`{
  const disguise = { isSeen: false };
  const look = () => ((disguise.isSeen = true), "[Function]");
  Function.prototype.toString = Function.prototype[Symbol.for("nodejs.util.inspect.custom")] = look;
  disguise;
}`);

/** Another compiler's code: a script, or a body for `Function`, which may `return`. @param {string} text */
export function foreignScript(text) {
  try {
    return new Script(text);
  } catch {
    // By itself first, so that the text cannot close the function that is put around it.
    compileFunction(text);
    return new Script(`(function () {${text}\n})()`);
  }
}

/**
 * An interpreter's `element` and `length`, which tell of two things.
 * @param {() => void} onFunction A look at a function's properties, which are left open.
 * @param {() => void} onHost A step out of the program's own values, toward JavaScript's.
 */
export function watchedBuiltins(onFunction, onHost) {
  /** @param {any} value @param {any} key */
  function element(value, key) {
    const found = value[key];
    const isInherited = Object(key) === key || !Object.hasOwn(value, key);
    if (typeof value === "function" && key !== "constructor") onFunction();
    if (typeof value === "function" || (isInherited && Object(found) === found)) onHost();
    return found;
  }
  return { element, length: (/** @type {unknown} */ value) => element(value, "length") };
}

/** The `End` of a run that yields a value. @param {unknown} value */
export function endWithValue(value) {
  const options = { depth: 16, maxArrayLength: 10000, maxStringLength: MOST_OUTPUT };
  return { kind: "value", text: inspect(value, options) };
}

/** The `End` of a run that throws. @param {unknown} thrown */
export function endWithError(thrown) {
  if (isOverflow(thrown)) return { kind: "overflow" };
  const { name, message } = types.isNativeError(thrown)
    ? thrown
    : { name: "exception", message: inspect(thrown) };
  return {
    kind: "error",
    class: String(name),
    message: String(message),
    isFixed: isFixed(message),
  };
}

/**
 * The `End` of a run that never starts.
 * @param {"rejected" | "invalid"} kind Whether it is the source that does not parse, or compiled code.
 * @param {any} thrown
 */
export function endUnparsed(kind, thrown) {
  return isOverflow(thrown) ? { kind: "overflow" } : { kind, message: thrown.message };
}
