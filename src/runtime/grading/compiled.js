// The JavaScript that a reader's compiler makes, for a finding to show. Nothing here affects a mark.
import { Halt } from "../recording.js";
import { realm } from "./globals.js";

const { Number, Proxy, Reflect, RegExp, String } = realm;

/**
 * How the code gets to run: we run what `compile` returns, or the reader's code passes it to a global,
 * or a command has printed it as a script.
 * @typedef {"returned" | "Function" | "eval" | "script"} Route
 */

export const COMPILED_URL = "eggc:compiled";

/** What stands before a line and a column in a stack trace, and how many lines are put before the code. */
const FRAMES = {
  returned: { start: COMPILED_URL, linesBefore: 1 },
  Function: { start: "<anonymous>|> Function", linesBefore: 2 },
  eval: { start: "<anonymous>|> eval", linesBefore: 0 },
  script: { start: "<anonymous>", linesBefore: 0 },
};

/**
 * The places in compiled code that an error has come through, with the innermost first. They count from 1.
 * @param {any} thrown @param {Route} route
 */
export function spotsOf(thrown, route) {
  const { start, linesBefore } = FRAMES[route];
  const frames = String(thrown?.stack).matchAll(new RegExp(`(?:${start}):(\\d+):(\\d+)`, "g"));
  const spots = [...frames].map(([, line, column]) => [Number(line) - linesBefore, Number(column)]);
  return spots.filter(([line]) => line > 0);
}

/**
 * Starts a run, and stops it when it is about to run the code that is wanted. The globals must be restored after this.
 * @param {import("./subject.js").Subject} subject @param {() => unknown} run @param {Route} route
 * @param {(code: string, index: number) => boolean} isWanted A `run` may first make some helpers in the same way.
 * @returns {Promise<{ code: string, route: Route, index: number } | undefined>}
 */
export async function interceptCode(subject, run, route, isWanted) {
  const [owner, name] = route === "returned" ? [subject, "evaluateCompiled"] : [realm, route];
  const original = Reflect.get(owner, name);
  let found;
  let index = 0;
  /** @param {unknown} self @param {unknown[]} args */
  function call(self, args) {
    const code = args.at(-1);
    if (typeof code === "string" && isWanted(code, index)) {
      found ??= { code, route, index };
      throw new Halt();
    }
    index++;
    return Reflect.apply(original, self, args);
  }
  const watched = new Proxy(original, {
    apply: (_, self, args) => call(self, args),
    construct: (_, args) => call(undefined, args),
  });
  Reflect.set(owner, name, watched);
  try {
    await run();
  } catch {
    // If it was not our `Halt`, there is no code.
  }
  return found;
}
