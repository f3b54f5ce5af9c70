// This `$isEqual` takes the place of the one in core.js, in a program that may meet other objects than
// its own unchanging arrays.

/**
 * The same as `a == b`, but it does not turn a long array into text to find that out.
 * @param {any} a @param {any} b
 */
export function $isEqual(a, b) {
  if (typeof a === "object") return !$cannotEqual(a, b) && a == b;
  return !(typeof b === "object" && $cannotEqual(b, a)) && a == b;
}

/**
 * The text of two or more elements has a comma, so it can equal only a string with one.
 * @param {any} list @param {any} other
 */
function $cannotEqual(list, other) {
  const type = typeof other;
  const hasNoComma =
    type === "boolean" || type === "number" || (type === "string" && !other.includes(","));
  return hasNoComma && Array.isArray(list) && list.length > 1 && $convertsAsUsual(list);
}

/**
 * Whether this array still turns into text in the way that JavaScript's arrays do.
 * @param {any} list
 */
function $convertsAsUsual(list) {
  if (list[Symbol.toPrimitive] !== undefined) return false;
  const { valueOf, toString, join } = list;
  /** @type {any} Only functions are hoisted, so one holds the methods that have passed. */
  const memory = $convertsAsUsual;
  const usual = memory.methods;
  if (usual && usual.valueOf === valueOf && usual.toString === toString && usual.join === join) {
    return true;
  }
  const methods = { valueOf, toString, join };
  const isNative = (/** @type {unknown} */ method) =>
    /^function \w+\(\) \{\s+\[native/.test(String(method));
  if (!isNative(valueOf) || !isNative(toString) || !isNative(join)) return false;
  if (Object.assign([1, 2], methods) + "" !== "1,2") return false;
  memory.methods = methods;
  return true;
}
