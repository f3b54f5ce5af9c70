// `eggc run --inspect`. Node's own `--inspect-brk` would stop in our code, and not in the program.
import inspector from "node:inspector";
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

/** Call this just before the program runs. @param {boolean} isCompiled */
export function breakAtStart(isCompiled) {
  const session = new inspector.Session();
  session.connect();
  // A session in the same thread answers at once, and hears of a script before that runs.
  session.on("Debugger.scriptParsed", ({ params: { url, scriptId } }) => {
    if (url !== PROGRAM_NAME) return;
    // The second line is the first inside the function that wraps the program.
    const body = { start: { scriptId, lineNumber: 1 }, restrictToFunction: true };
    session.post("Debugger.getPossibleBreakpoints", body, (_, /** @type {any} */ { locations }) => {
      session.post("Debugger.setBreakpoint", { location: locations[0] });
    });
  });
  session.post("Debugger.enable");
  if (!isCompiled) session.post("Debugger.pause");
}
