// Writes results to standard output and messages to standard error.
import { textOf } from "../engine.js";
import { ask, require } from "../node-engine.js";

/** Ends a command with this status, and with a message unless the user has been told. */
export class Stop extends Error {
  /** @param {number} status @param {string} [message] */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** "cannot read a.egg: No such file or directory". @param {string} action @param {string} path @param {any} cause */
export function cannot(action, path, cause) {
  const reason = require("node:util").getSystemErrorMap().get(cause.errno)?.[1];
  const text = reason ? reason[0].toUpperCase() + reason.slice(1) : cause.message;
  return new Stop(2, `cannot ${action} ${path}: ${text}`);
}

/** Whether standard error takes colour, by the same variables as natively. */
export function hasColor() {
  const { NO_COLOR, CLICOLOR_FORCE, CLICOLOR, TERM } = process.env;
  if (NO_COLOR || CLICOLOR_FORCE) return !NO_COLOR;
  return CLICOLOR !== "0" && TERM !== "dumb" && require("node:tty").isatty(2);
}

/** @param {string | Uint8Array} output */
export async function print(output) {
  process.stdout.on("error", () => {});
  /** @type {NodeJS.ErrnoException | null | undefined} */
  const error = await new Promise((done) => process.stdout.write(output, done));
  if (error && error.code !== "EPIPE") throw cannot("write to", "standard output", error);
}

/** If standard error is closed, there is nobody left to tell. @param {string} text */
export function tell(text) {
  process.stderr.once("error", () => {}).write(text);
}

/** Tells of a failure, and returns its status. @param {unknown} stop */
export function report(stop) {
  if (!(stop instanceof Stop)) throw stop;
  const label = hasColor() ? "\x1b[1;91merror\x1b[0m" : "error";
  if (stop.message) tell(`${label}: ${textOf(ask({ method: "harmless" }, stop.message).bytes)}\n`);
  return stop.status;
}

/** @param {import("../engine.js").Diagnostic[]} diagnostics @param {boolean} isJson */
export function formatMessages(diagnostics, isJson) {
  return diagnostics
    .map((it) => (isJson ? `${JSON.stringify(it)}\n` : `${it.rendered}\n\n`))
    .join("");
}
