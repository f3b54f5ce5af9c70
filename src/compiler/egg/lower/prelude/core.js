// The helpers of compiled Egg. A program gets only those that it uses, without `export`.

/**
 * Egg checks that it has a function before it evaluates the arguments, and so does this.
 * @param {any} value
 */
export function $callable(value) {
  if (typeof value !== "function") throw new TypeError("Applying a non-function.");
  return value;
}

/**
 * `throw`, for a place where JavaScript allows only an expression.
 * @param {Error} error @returns {never}
 */
export function $throw(error) {
  throw error;
}

/**
 * The same as `a == b`, but it does not turn a long array into text to find that out.
 * @param {any} a @param {any} b
 */
export function $isEqual(a, b) {
  if (a === b) return true;
  if (typeof a === "function") return typeof b === "string" && a == b;
  if (typeof b === "function") return typeof a === "string" && a == b;
  if (typeof a === "object") return $arrayEquals(a, b);
  return typeof b === "object" ? $arrayEquals(b, a) : a == b;
}

/**
 * The text of two or more elements has a comma, so it can equal only a string with one. A record has no length, and counts as long.
 * @param {any} value @param {any} other
 */
function $arrayEquals(value, other) {
  if (typeof other === "string" && other.includes(",")) return value == other;
  let only = value;
  while (typeof only === "object" && only.length < 2) {
    only = only[0];
  }
  return typeof only !== "object" && value == other;
}

/**
 * The error for a wrong number of arguments, with the numbers for whoever reports it.
 * @param {number} takes @param {number} given
 */
export function $wrongCount(takes, given) {
  const error = new TypeError("Wrong number of arguments");
  return Object.defineProperty(error, Symbol.for("eggc.counts"), { value: { takes, given } });
}

// The builtins, for programs that use them as values or with an unusual number of arguments.

/** Egg's `+`, as a function. @param {any} a @param {any} b */
export function $add(a, b) {
  return a + b;
}

/** Egg's `-`, as a function. @param {any} a @param {any} b */
export function $subtract(a, b) {
  return a - b;
}

/** Egg's `*`, as a function. @param {any} a @param {any} b */
export function $multiply(a, b) {
  return a * b;
}

/** Egg's `/`, as a function. @param {any} a @param {any} b */
export function $divide(a, b) {
  return a / b;
}

/** Egg's `<`, as a function. @param {any} a @param {any} b */
export function $less(a, b) {
  return a < b;
}

/** Egg's `>`, as a function. @param {any} a @param {any} b */
export function $greater(a, b) {
  return a > b;
}

/** Egg's `print`, as a function. @param {unknown} value */
export function $print(value) {
  console.log(value);
  return value;
}

/** Egg's `array`, as a function. @param {unknown[]} values */
export function $array(...values) {
  return values;
}

/** Egg's `length`, as a function. @param {any} value */
export function $length(value) {
  return value.length;
}

/** Egg's `element`, as a function. @param {any} value @param {any} key */
export function $element(value, key) {
  return value[key];
}
