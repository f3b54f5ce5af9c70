// What a comparison of two runs has to know, besides their output.
//
// The language leaves a few things open, such as how a function looks. So here all functions print
// alike, and a run that meets one of the other things is noted, since it may rightly differ.
import * as extras from "./reference/extras.js";

/**
 * The first three are fields of a `Run` in Rust. The last is a step out of the program's own values,
 * toward JavaScript's.
 * @typedef {"showedFunction" | "inspectedFunction" | "convertedElement" | "reachedHost"} Note
 * @typedef {(note: Note) => void} OnNote
 */

const { toString: sourceOf } = Function.prototype;

/** The ways of making text of a function that this file has put in. @type {WeakSet<Function>} */
const disguises = new WeakSet();

/**
 * @param {any} prototype The `Function.prototype` of the context that the program runs in.
 * @param {OnNote} note
 */
export function disguiseFunctions(prototype, note) {
  function disguise() {
    note("showedFunction");
    return "[Function]";
  }
  prototype[Symbol.for("nodejs.util.inspect.custom")] = disguise;
  // The engine's own functions are the same in both runs, and compiled code asks whether a method is one.
  prototype.toString = function () {
    const source = sourceOf.call(this);
    return /^function \w+\(\) \{\s+\[native code\]/.test(source) ? source : disguise();
  };
  disguises.add(prototype.toString);
}

/** Makes `Math.random` give the same numbers whenever it has the same seed. @param {number} seed From 0 to 1. */
export function seedRandom(seed) {
  const MODULUS = 2 ** 31 - 1;
  let state = 1 + Math.floor(seed * (MODULUS - 1));
  Math.random = () => {
    state = (state * 48271) % MODULUS;
    return state / MODULUS;
  };
}

const globals = globalThis;

/** Builtins for the reference interpreter, which do the same as its own but take notes. @param {OnNote} note */
export function watchedBuiltins(note) {
  /** @param {any} owner @param {any} key */
  function element(owner, key) {
    if (owner === globals) note("reachedHost");
    const found = owner[key];
    if (typeof owner === "function") {
      if (key !== "constructor") note("inspectedFunction");
      note("reachedHost");
    } else if (isObject(found) && (isObject(key) || !Object.hasOwn(owner, key))) {
      note("reachedHost");
    }
    return found;
  }
  return {
    element,
    length: (/** @type {unknown} */ owner) => element(owner, "length"),
    "==": watchedComparison((a, b) => a == b, note),
  };
}

/** The same for the extras. @param {OnNote} note */
export function watchedExtras(note) {
  /** @param {Function} extra One that looks at the properties of its first argument, or changes them. */
  const watchingOwner =
    (extra) =>
    (/** @type {unknown[]} */ ...args) => {
      if (typeof args[0] === "function") note("inspectedFunction");
      if (typeof args[0] === "function" || args[0] === globals || extra === extras.send)
        note("reachedHost");
      return extra(...args);
    };
  return {
    ...extras,
    "!=": watchedComparison(extras["!="], note),
    has: watchingOwner(extras.has),
    keys: watchingOwner(extras.keys),
    put: watchingOwner(extras.put),
    send: watchingOwner(extras.send),
  };
}

/** @typedef {(a: unknown, b: unknown) => boolean} Comparison */

/** @param {Comparison} compare @param {OnNote} note @returns {Comparison} */
function watchedComparison(compare, note) {
  return (a, b) => {
    if (maySkipElements(a, b) || maySkipElements(b, a)) note("convertedElement");
    return compare(a, b);
  };
}

/**
 * Whether compiled code need not ask this list's elements for their text, and one of them could tell.
 * @param {unknown} list @param {unknown} other
 */
function maySkipElements(list, other) {
  if (!Array.isArray(list) || list.length < 2) return false;
  const hasNoComma =
    typeof other === "string" ? !other.includes(",") : ["number", "boolean"].includes(typeof other);
  if (!hasNoComma) return false;

  // A set also visits what is added while it is gone through.
  const arrays = new Set([list]);
  for (const array of arrays) {
    for (const element of Object.values(array)) {
      if (hasOwnWayToText(element, list)) return true;
      if (Array.isArray(element)) arrays.add(element);
    }
  }
  return false;
}

/** @param {any} element @param {unknown[]} list */
function hasOwnWayToText(element, list) {
  if (!isObject(element)) return typeof element === "symbol";
  if (Symbol.toPrimitive in element) return true;
  if (typeof element === "function") return !disguises.has(element.toString);
  return (
    !Array.isArray(element) || element.toString !== list.toString || element.join !== list.join
  );
}

/** Functions count too. @param {unknown} value */
function isObject(value) {
  return Object(value) === value;
}
