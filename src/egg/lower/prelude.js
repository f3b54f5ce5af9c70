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
