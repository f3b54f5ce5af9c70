// Runs one program with Node as it is, and tells what goes wrong. The process is one that `once.js`
// has started, or the npm package's own.
import { inspect } from "node:util";
import { Script, compileFunction } from "node:vm";
import { endUnparsed, endWithError } from "../ending.js";
import { PROGRAM_NAME, failureOf } from "../failure.js";
import { LoadError, onUncaught, placeInHost, withHosts } from "./host-modules.js";
import { keepOutputFlowing } from "./stdout.js";

/**
 * `Job` and `Report` in `src/system/launcher/once.rs` explain the fields.
 *
 * @typedef {object} Job
 * @property {"source" | "script" | "foreign"} kind
 * @property {string} text
 * @property {string} language
 * @property {import("../reference/imports.js").Imports} imports
 * @property {string[]} argv
 * @property {import("./debugging.js").Inspection | null} [inspection]
 *
 * @typedef {object} Report
 * @property {string} [problem]
 * @property {import("../ending.js").End} [end]
 * @property {ReturnType<typeof failureOf>} [failure]
 * @property {boolean} [inspectedFunction]
 * @property {boolean} [showedFunction]
 * @property {boolean} [convertedElement]
 *
 * @typedef {object} Watchers What an observed run of the reference interpreter uses in place of its own.
 * @property {Record<string, unknown>} [builtins]
 * @property {Record<string, unknown>} [extras]
 */

/**
 * @param {Job} job
 * @param {(report: Report) => never} fail It may exit at once, because no output is ever queued.
 * @param {Watchers} [watchers]
 * @returns {Promise<{ value: unknown }>}
 */
export async function runJob(job, fail, watchers) {
  process.argv.splice(1, Infinity, ...job.argv);
  Error.stackTraceLimit = 1000;
  keepOutputFlowing((problem) => fail({ problem }));
  // The variable is that of VS Code's debug terminal.
  const mayBeDebugged = job.inspection || "VSCODE_INSPECTOR_OPTIONS" in process.env;
  const debugging = mayBeDebugged ? await import("./debugging.js") : undefined;
  onUncaught((thrown) => {
    if (thrown instanceof LoadError) fail({ problem: thrown.message });
    const failure = { ...failureOf(thrown, inspect), host: placeInHost(thrown, job.imports.urls) };
    debugging?.showInDebugger(failure.text);
    fail({ end: endWithError(thrown, inspect), failure });
  });

  if (job.inspection) debugging?.listenForDebugger(job.inspection);

  let program;
  try {
    program =
      debugging && job.kind === "script"
        ? () => debugging.evaluate(job.text)
        : await prepare(job, watchers);
  } catch (thrown) {
    return fail({ end: endUnparsed(thrown, job.kind === "source") });
  }
  if (job.inspection?.breaksAtStart) {
    if (job.kind === "source") debugging?.breakInInterpreter(job.language);
    else debugging?.breakInProgram();
  }
  return withHosts(job.imports.urls, program, debugging?.runUncaught);
}

/**
 * Makes of a source or a script what `withHosts` takes. This throws if the text does not parse.
 * @param {Omit<Job, "argv">} job
 * @param {Watchers} [watchers]
 * @returns {Promise<() => unknown>}
 */
export async function prepare({ kind, text, language, imports }, watchers) {
  if (kind !== "source") {
    const script =
      kind === "foreign" ? foreignScript(text) : new Script(text, { filename: PROGRAM_NAME });
    return () => script.runInThisContext({ displayErrors: false });
  }
  const { builtins = {}, extras = await import("../reference/extras.js") } = watchers ?? {};
  if (language === "seqalt") {
    const { parse, run } = await import("../reference/seqalt.js");
    const tree = parse(text);
    return () => run(tree, builtins);
  }
  const { withImports } = await import("../reference/imports.js");
  const interpret = withImports(text, imports, builtins, extras);
  return imports.urls.length > 0 ? interpret : () => interpret().next().value;
}

/** @param {Job["imports"]} imports */
export const hasExtras = ({ modules }) => modules.some(({ kind }) => kind === "extras");

/** Another compiler's code: a script, or a body for `Function`, which may `return`. @param {string} text */
export function foreignScript(text) {
  try {
    return new Script(text);
  } catch {
    // By itself first, so that the text cannot close the function that is put around it.
    compileFunction(text);
    return new Script(`(function () {\n${text}\n})()`, { lineOffset: -1 });
  }
}

/** A value with far more of its depth and length than `console.log` shows. @param {unknown} value */
export function showInFull(value) {
  return inspect(value, { depth: 16, maxArrayLength: 10000, maxStringLength: 1 << 20 });
}
