// What a comparison of two runs has to know, besides their output.
//
// The language leaves open how a function looks. So here all functions print alike, and a run that
// looks at one is noted, since it may rightly differ from the other.

/**
 * @param {any} prototype The `Function.prototype` of the context that the program runs in.
 * @param {() => void} onShown Hears that a function was printed, or made a string.
 */
export function disguiseFunctions(prototype, onShown) {
  function disguise() {
    onShown();
    return "[Function]";
  }
  prototype.toString = disguise;
  prototype[Symbol.for("nodejs.util.inspect.custom")] = disguise;
}

/**
 * An `element` and a `length` for the reference interpreter, which tell of two things.
 * @param {() => void} onInspected Hears of a look at a function's properties.
 * @param {() => void} [onHost] Hears of a step out of the program's own values, toward JavaScript's.
 */
export function watchedBuiltins(onInspected, onHost = () => {}) {
  /** @param {any} owner @param {any} key */
  function element(owner, key) {
    const found = owner[key];
    if (typeof owner === "function") {
      if (key !== "constructor") onInspected();
      onHost();
    } else if (isObject(found) && (isObject(key) || !Object.hasOwn(owner, key))) {
      onHost();
    }
    return found;
  }
  return { element, length: (/** @type {unknown} */ owner) => element(owner, "length") };
}

/** Functions count too. @param {unknown} value */
function isObject(value) {
  return Object(value) === value;
}
