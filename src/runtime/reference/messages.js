// Which error messages the languages fix. The engine words all others, and those are left open.

const FIXED = [
  "Undefined binding: ",
  "Setting undefined variable ",
  "Applying a non-function.",
  "Wrong number of arg",
  "Incorrect use of define",
  "Bad use of set",
  "Functions need a body",
  "Parameter names must be words",
];

/** @param {unknown} message */
export function isFixed(message) {
  return FIXED.some((start) => String(message).startsWith(start));
}
