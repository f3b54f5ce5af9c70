// How a run ended: with a value, with an error, or by overflowing the stack.
// It works under Node and in a browser. `End` in `src/tools/runs/mod.rs` reads what it makes.

/**
 * @typedef {object} End
 * @property {string} kind
 * @property {string} [text] The value, written out.
 * @property {string} [class] The name of the error's class.
 * @property {string} [message]
 * @property {boolean} [isFixed] Whether the language fixes the wording of the message.
 * @property {number} [status]
 *
 * @typedef {(value: unknown) => string} Show Writes out any value. Node and a browser each have their own.
 */

/** How the messages start that the languages fix. The engine words all others as it likes. */
const FIXED_MESSAGES = [
  "Undefined binding: ",
  "Setting undefined variable ",
  "Applying a non-function.",
  "Wrong number of arg",
  "Incorrect use of define",
  "Bad use of set",
  "Functions need a body",
  "Parameter names must be words",
];

/** It is kept here, since a program that reaches the host may replace it. */
const { toString } = Object.prototype;

/**
 * Unlike `instanceof`, this also knows the errors of another context.
 * @param {unknown} thrown
 * @returns {thrown is Error}
 */
function isError(thrown) {
  return /^\[object (Error|DOMException)\]$/.test(toString.call(thrown));
}

/**
 * Whether the engine ran out of stack. The class has to be right too, since a program's own words
 * can get into a message, as in "Undefined binding: recursion".
 * @param {unknown} thrown
 */
export function isOverflow(thrown) {
  if (!isError(thrown)) return false;
  const { name, message } = thrown;
  const isFromFirefox = name === "InternalError" && message === "too much recursion";
  const isFromOthers = name === "RangeError" && /^Maximum call stack size/.test(message);
  return isFromFirefox || isFromOthers;
}

/**
 * If the error is that of a wrong number of arguments, the numbers that the compiled code has put on it.
 * @param {any} thrown
 * @returns {{ takes: number, given: number } | undefined}
 */
export function countsOf(thrown) {
  return isError(thrown) ? Reflect.get(thrown, Symbol.for("eggc.counts")) : undefined;
}

/** What a program threw, in words. @param {unknown} thrown @param {Show} show */
export function describe(thrown, show) {
  return isError(thrown) ? `${thrown.name}: ${thrown.message}` : `uncaught ${show(thrown)}`;
}

/** The end of a run that throws. @param {unknown} thrown @param {Show} show @returns {End} */
export function endWithError(thrown, show) {
  if (isOverflow(thrown)) return { kind: "overflow" };
  const message = isError(thrown) ? String(thrown.message) : show(thrown);
  return {
    kind: "error",
    class: isError(thrown) ? String(thrown.name) : "exception",
    message,
    isFixed: FIXED_MESSAGES.some((start) => message.startsWith(start)),
  };
}

/**
 * The end of a run that never starts, because its text does not parse.
 * @param {any} thrown What the parser threw.
 * @param {boolean} isSource Whether the text is the source, rather than compiled code.
 * @returns {End}
 */
export function endUnparsed(thrown, isSource) {
  if (isOverflow(thrown)) return { kind: "overflow" };
  return { kind: isSource ? "rejected" : "invalid", message: thrown.message };
}

/** The end of a run that yields a value. @param {string} [text] Left out if nobody looks at it. @returns {End} */
export function endWithValue(text = "") {
  return { kind: "value", text };
}
