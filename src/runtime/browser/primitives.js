// Takes the place of `inspect.js` in a page whose program prints no arrays, functions or other objects.

/** The line that `console.log(value)` writes. @param {unknown} value */
export function formatLine(value) {
  return Object.is(value, -0) ? "-0" : String(value);
}
