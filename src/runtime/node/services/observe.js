// The service behind `eggc diff` and `eggc fuzz`: runs many programs, and replies with what they did.
// It is for those that leave the host alone. The others get a process each, from `once.js`.
import { format, inspect, isDeepStrictEqual } from "node:util";
import { createContext, runInContext } from "node:vm";
import { endUnparsed, endWithError, endWithValue } from "../../ending.js";
import { spotsOf } from "../../grading/compiled.js";
import { treeRun } from "../../grading/trees.js";
import {
  disguiseFunctions,
  seedRandom,
  watchedBuiltins,
  watchedExtras,
} from "../../observation.js";
import { portableBuiltins } from "../../portable.js";
import { Recording } from "../../recording.js";
import * as egg from "../../reference/egg.js";
import * as seqalt from "../../reference/seqalt.js";
import { foreignScript, hasExtras, prepare, showInFull } from "../run.js";

/**
 * @typedef {object} Request
 * @property {import("../run.js").Job["kind"] | "module" | "tree" | "parse"} kind See `Kind` in Rust.
 * @property {string} text The source, or the compiled code.
 * @property {"egg" | "seqalt"} language
 * @property {import("../run.js").Job["imports"]} imports There is no JavaScript among them.
 * @property {boolean} [isTidy] Whether the program is known to leave the host as it finds it.
 * @property {boolean} [watchesJavaScript] Whether to find out if a run of Egg leans on JavaScript.
 * @property {string | null} [tree] For "parse": the compiler's syntax tree, if it made one.
 */

const { random } = Math;

// These are of the present run. The first two make a `Run` in Rust.
let recording = new Recording();
/** @type {Record<string, boolean>} */
let notes = {};
let mayReachHost = false;

/** @param {import("../../observation.js").Note | "usedJavaScript"} name */
function note(name) {
  if (name !== "reachedHost") notes[name] = true;
  else if (!mayReachHost) recording.halt({ kind: "reachesHost" });
}

/** @param {string} text */
const write = (text) => recording.write(text);

/** @param {unknown[]} values */
const log = (...values) => write(`${format(...values)}\n`);

disguiseFunctions(Function.prototype, note);

/** Many requests may come at once, since an exchange costs more than a run. @param {Request | Request[]} asked */
export async function answer(asked) {
  if (!Array.isArray(asked)) return answerOne(asked);
  const answers = [];
  for (const request of asked) answers.push(await answerOne(request));
  return answers;
}

/** @param {Request} request */
async function answerOne(request) {
  if (request.kind === "parse") return parsesAlike(request);
  if (request.kind === "tree") return treeRun(egg.parse, request.text);
  recording = new Recording();
  notes = {};
  mayReachHost = Boolean(request.isTidy);
  Math.random = random;
  if (hasExtras(request.imports)) seedRandom(0.5);
  console.log = log;

  let program;
  try {
    program = await programOf(request);
  } catch (thrown) {
    return recording.finish(endUnparsed(thrown, request.kind === "source"));
  }
  // The notes are copied before the end is written out, which may show a function too.
  try {
    const value = request.kind === "module" ? (await program()).default : program();
    return { ...notes, ...recording.finish(endWithValue(showInFull(value))) };
  } catch (thrown) {
    const spots = request.kind === "foreign" ? spotsOf(thrown, "script") : [];
    return { ...notes, spots, ...recording.finish(endWithError(thrown, inspect)) };
  }
}

/** A function that runs the program. This throws if the text does not parse. @param {Request} request @returns {Promise<() => any>} */
async function programOf(request) {
  const { kind, text } = request;
  if (kind === "module") {
    // Node runs a module only once for each URL.
    return () => import(`data:text/javascript,${encodeURIComponent(text)}#${random()}`);
  }
  if (kind === "foreign") {
    const script = foreignScript(text);
    return () => script.runInContext(newContext(), { displayErrors: false });
  }
  const watched = watchedBuiltins(note);
  const builtins = request.watchesJavaScript
    ? portableBuiltins(watched, () => note("usedJavaScript"))
    : watched;
  return prepare(
    { ...request, kind: kind === "source" ? kind : "script" },
    { builtins, extras: watchedExtras(note) },
  );
}

/** Another compiler's code may leave globals behind, so it gets its own. */
function newContext() {
  const console = { log, info: log, warn() {}, error() {} };
  const context = createContext({ console, process: { stdout: { write } } });
  disguiseFunctions(runInContext("Function.prototype", context), note);
  return context;
}

/** Whether the reference parser makes of a text what the compiler's did. @param {Request} request */
function parsesAlike({ text, language, tree }) {
  let expected = null;
  try {
    expected = { egg, seqalt }[language].parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return isDeepStrictEqual(JSON.parse(tree ?? "null"), expected);
}
