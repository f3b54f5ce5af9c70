// `eggc run` under a debugger. Node's own `--inspect-brk` would stop in our code, and not in the program.
import { readFileSync } from "node:fs";
import inspector from "node:inspector";
import { SourceMap } from "node:module";
import { PROGRAM_NAME } from "../failure.js";

/**
 * `Inspection` in `src/system/launcher/once.rs` explains the fields.
 * @typedef {{ host: string, port: number, breaksAtStart: boolean }} Inspection
 */

/** @param {Inspection} inspection */
export function listenForDebugger({ host, port, breaksAtStart }) {
  // An editor may have opened it already, through NODE_OPTIONS.
  if (inspector.url() === undefined) inspector.open(port, host, breaksAtStart);
  else if (breaksAtStart) inspector.waitForDebugger();
}

/** Runs compiled code without `node:vm`, which catches each error and throws it again. @param {string} code */
export const evaluate = (code) => (0, eval)(`${code}\n//# sourceURL=${PROGRAM_NAME}`);

/**
 * Runs an action outside of any promise or `try`, so that a debugger sees its error as uncaught.
 * @template T @param {() => T} action @returns {Promise<{ value: T }>}
 */
export const runUncaught = (action) =>
  new Promise((resolve) => setImmediate(() => resolve({ value: action() })));

/** Node waits for the debugger to leave before it ends, and only then can eggc tell of the error. @param {string} text */
export function showInDebugger(text) {
  Reflect.get(inspector, "console").error(`Uncaught ${text}`);
}

/** Call this just before compiled code runs. */
export function breakInProgram() {
  const session = newSession();
  // A session in the same thread answers at once, and hears of a script before that runs.
  session.on("Debugger.scriptParsed", ({ params: { url, scriptId, sourceMapURL = "" } }) => {
    if (url !== PROGRAM_NAME) return;
    const map = new SourceMap(JSON.parse(atob(sourceMapURL.split(",")[1])));
    const isInEgg = (/** @type {any} */ { lineNumber, columnNumber }) =>
      Reflect.get(map.findEntry(lineNumber, columnNumber), "originalSource") !== undefined;
    // The second line is the first inside the function that wraps the program.
    const body = { start: { scriptId, lineNumber: 1 }, restrictToFunction: true };
    session.post("Debugger.getPossibleBreakpoints", body, (_, /** @type {any} */ { locations }) => {
      session.post("Debugger.setBreakpoint", { location: locations.find(isInEgg) ?? locations[0] });
    });
  });
}

/** Stops where the reference interpreter starts on a program. @param {string} language */
export function breakInInterpreter(language) {
  const url = new URL(`../reference/${language}.js`, import.meta.url);
  const start = readFileSync(url, "utf8")
    .split("\n")
    .findIndex((line) => line.startsWith("export function run("));
  newSession().post("Debugger.setBreakpointByUrl", { url: url.href, lineNumber: start + 1 });
}

function newSession() {
  const session = new inspector.Session();
  session.connect();
  session.post("Debugger.enable");
  return session;
}
