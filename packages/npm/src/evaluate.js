// Runs the code for `run`, and gives the program's errors their `diagnostic`.
import { countsOf, describe, isOverflow } from "../../../src/runtime/ending.js";
import { framesOfText } from "../../../src/runtime/failure.js";

/** @typedef {(failure: object) => import("../types/index.js").Diagnostic} Diagnose */

/** Each run's script has a name of its own, since a function of the caller's may start another run. */
let runs = 0;

/**
 * Makes a function that passes its errors through `explained`. Each script has its own copy of this text, so that
 * the engine sees it call one function only, and can inline that.
 */
const GUARD =
  "(f, explained) => (...values) => { try { return f(...values); } catch (e) { throw explained(e); } }";

/** @param {string} code An expression, and a semicolon. @param {object} scope @param {Diagnose} diagnose */
export function evaluate(code, scope, diagnose) {
  const scriptName = `eggc:run/${++runs}`;
  const script = `[${GUARD}, ($host) =>\n${code.replace(/;\s*$/, "")}]`;
  const [guard, program] = (0, eval)(`${script}\n//# sourceURL=${scriptName}`);

  const given = Object.values(Object.getOwnPropertyDescriptors(scope)).map(({ value }) => value);
  /** @param {any} thrown */
  function explained(thrown) {
    if (!isFromProgram(thrown, scriptName, given)) return thrown;
    const frames = framesOfText(thrown.stack, scriptName).map(
      ({ position: [line, column], ...frame }) => ({
        ...frame,
        position: [line - 1, column],
      }),
    );
    const text = describe(thrown, String);
    thrown.diagnostic ??= diagnose({
      text,
      isOverflow: isOverflow(thrown),
      counts: countsOf(thrown),
      frames,
    });
    return thrown;
  }

  const value = guard(program, explained)(scope);
  return typeof value === "function" && !given.includes(value) ? guard(value, explained) : value;
}

/**
 * Whether an error has arisen in the script, or in a built-in function that the script has found by itself.
 * @param {any} thrown @param {string} scriptName @param {unknown[]} given The values in the caller's scope.
 */
function isFromProgram(thrown, scriptName, given) {
  if (
    !(thrown instanceof Error) ||
    typeof thrown.stack !== "string" ||
    !Object.isExtensible(thrown)
  )
    return false;
  for (const frame of thrown.stack.replace(String(thrown), "").split("\n")) {
    if (framesOfText(frame, scriptName).length > 0) return true;
    if (/:\d+:\d+\)?$/.test(frame) && !frame.includes("(<anonymous>:")) return false;
    // A built-in function has no place, as in `at JSON.parse (<anonymous>)`.
    const [, name] = /([\w$]+)(?: \(|@)/.exec(frame) ?? [];
    if (given.some((value) => typeof value === "function" && value.name === name)) return false;
  }
  return false;
}
