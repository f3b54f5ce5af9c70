// The helpers of compiled Egg. A program gets only those that it uses, without `export`.

/** @param {any} value */
export function $callable(value) {
  if (typeof value !== "function") throw new TypeError("Applying a non-function.");
  return value;
}

/** @param {Error} error @returns {never} */
export function $throw(error) {
  throw error;
}

/**
 * `==`, but it makes no text of a long array or a function when the answer is known.
 * @param {any} a @param {any} b
 */
export function $isEqual(a, b) {
  if (typeof a === "object" || typeof a === "function") return a === b || $textEquals(a, b);
  if (typeof b === "object" || typeof b === "function") return $textEquals(b, a);
  return a == b;
}

/** A record has no length, and counts as long. @param {any} value @param {any} other */
function $textEquals(value, other) {
  if (typeof value === "function") return typeof other === "string" && value == other;
  if (typeof other === "string" && other.includes(",")) return value == other;
  let only = value;
  while (typeof only === "object" && only.length < 2) {
    only = only[0];
  }
  return typeof only !== "object" && value == other;
}

// Until a key that is no number is used, a program cannot have reached the host.

/** @param {unknown} key */
export function $key(key) {
  // @ts-expect-error Only functions are hoisted, so one holds the flag.
  if (typeof key !== "number") $key.wasNoNumber = true;
  return key;
}

/** @param {any} a @param {any} b */
export function $isEqualByKeys(a, b) {
  // @ts-expect-error
  return $key.wasNoNumber ? a == b : $isEqual(a, b);
}

// The builtins, for programs that use them as values or with an unusual number of arguments.

/** @param {any} a @param {any} b */
export function $add(a, b) {
  return a + b;
}

/** @param {any} a @param {any} b */
export function $subtract(a, b) {
  return a - b;
}

/** @param {any} a @param {any} b */
export function $multiply(a, b) {
  return a * b;
}

/** @param {any} a @param {any} b */
export function $divide(a, b) {
  return a / b;
}

/** @param {any} a @param {any} b */
export function $equal(a, b) {
  return a == b;
}

/** @param {any} a @param {any} b */
export function $less(a, b) {
  return a < b;
}

/** @param {any} a @param {any} b */
export function $greater(a, b) {
  return a > b;
}

/** @param {unknown} value */
export function $print(value) {
  console.log(value);
  return value;
}

/** @param {unknown[]} values */
export function $array(...values) {
  return values;
}

/** @param {any} value */
export function $length(value) {
  return value.length;
}

/** @param {any} value @param {any} key */
export function $element(value, key) {
  return value[key];
}
