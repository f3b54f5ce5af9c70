// Tells of what a program threw.
import { inspect, types } from "node:util";

/** The name that compiled code has in stack traces. */
export const PROGRAM_NAME = "eggc:program";

/** @param {unknown} thrown */
export function describe(thrown) {
  return types.isNativeError(thrown)
    ? `${thrown.name}: ${thrown.message}`
    : `uncaught ${inspect(thrown)}`;
}

/** @param {unknown} thrown */
export function isOverflow(thrown) {
  return (
    types.isNativeError(thrown) && thrown.name === "RangeError" && /call stack/.test(thrown.message)
  );
}

/**
 * An error with the frames that lie in the compiled program, as `Failure` in Rust reads it.
 * @param {any} thrown
 */
export function failureOf(thrown) {
  // V8 formats a stack when it is first read. If the host has read it already, it is just text.
  Error.prepareStackTrace = (_, sites) => sites;
  /** @type {any[]} */
  const sites = Array.isArray(thrown?.stack) ? thrown.stack : [];
  const frames = sites
    .filter((site) => site.getScriptNameOrSourceURL() === PROGRAM_NAME)
    .map((site) => ({
      function: site.getFunctionName() ?? "",
      position: [site.getLineNumber(), site.getColumnNumber()],
      functionPosition: [site.getEnclosingLineNumber(), site.getEnclosingColumnNumber()],
    }));
  return { text: describe(thrown), isOverflow: isOverflow(thrown), frames };
}

/** JSON in which half of a surrogate pair, which Rust cannot hold, is U+FFFD. @param {unknown} message */
export function toJson(message) {
  return JSON.stringify(message, (_, value) =>
    typeof value === "string" ? value.replace(/\p{Cs}/gu, "\ufffd") : value,
  );
}
