// The worker behind `eggc diff` and `eggc fuzz`: runs many programs, and replies with what they did.
// It is for those that leave the host alone; `alone.js` runs the others.
import { format, isDeepStrictEqual } from "node:util";
import { Script, createContext } from "node:vm";
import { serve } from "./channel.js";
import {
  MOST_OUTPUT,
  disguiseFunctions,
  endUnparsed,
  endWithError,
  endWithValue,
  foreignScript,
  watchedBuiltins,
} from "./observing.js";
import { portableBuiltins } from "./portable.js";
import { Recorder } from "../grading/recorder.js";
import * as egg from "../reference/egg.js";
import * as seqalt from "../reference/seqalt.js";

/**
 * @typedef {object} Request
 * @property {"source" | "script" | "module" | "foreign" | "parse" | "tree"} kind See `Kind` in Rust.
 * @property {string} text The source, or the compiled code.
 * @property {"egg" | "seqalt"} language
 * @property {boolean} [isTidy] Whether the program is known to leave the host as it finds it.
 * @property {boolean} [watchesJavaScript] Whether to find out if a run of Egg leans on JavaScript.
 * @property {string | null} [tree] For "parse": the compiler's syntax tree, if it made one.
 */

/** @type {Record<string, { parse: (text: string) => any, run: (tree: any, host: any) => unknown }>} */
const INTERPRETERS = { egg, seqalt };
const FLOOD = Symbol("too much output");
const HOST = Symbol("the program reaches for the host");

const disguise = disguiseFunctions.runInThisContext();

let output = "";
/** The rest of a `Run` in Rust. */
let noted = { inspectedFunction: false, showedFunction: false, usedJavaScript: false };

/** @param {string} text */
function record(text) {
  output += text;
  if (output.length > MOST_OUTPUT) throw FLOOD;
}

/** @param {unknown[]} values */
const log = (...values) => record(format(...values) + "\n");

/** Another compiler's code may leave globals behind, so it gets its own. */
function newContext() {
  const console = { log, info: log, warn() {}, error() {} };
  const context = createContext({ console, process: { stdout: { write: record } } });
  disguiseFunctions.runInContext(context);
  return context;
}

/**
 * Returns a function that runs the program, or throws if the text does not parse.
 * @param {Request} request
 * @returns {() => any}
 */
function prepare({ kind, text, language, isTidy, watchesJavaScript }) {
  if (kind === "module")
    return () => import(`data:text/javascript,${encodeURIComponent(text)}#${Math.random()}`);
  if (kind === "source") {
    const { parse, run } = INTERPRETERS[language];
    const tree = parse(text);
    const builtins = watchedBuiltins(
      () => (noted.inspectedFunction = true),
      () => {
        if (!isTidy) throw HOST;
      },
    );
    if (!watchesJavaScript) return () => run(tree, builtins);
    return () =>
      run(
        tree,
        portableBuiltins(builtins, () => (noted.usedJavaScript = true)),
      );
  }
  const script = kind === "foreign" ? foreignScript(text) : new Script(text);
  if (kind === "foreign") return () => script.runInContext(newContext(), { displayErrors: false });
  return () => script.runInThisContext({ displayErrors: false });
}

/** @param {Request} request */
async function ending(request) {
  let run;
  try {
    run = prepare(request);
  } catch (thrown) {
    return endUnparsed(request.kind === "source" ? "rejected" : "invalid", thrown);
  }
  try {
    const value = request.kind === "module" ? (await run()).default : run();
    noted.showedFunction = disguise.isSeen;
    return endWithValue(value);
  } catch (thrown) {
    noted.showedFunction = disguise.isSeen;
    return thrown === HOST ? { kind: "reachesHost" } : endWithError(thrown);
  }
}

/** Whether the reference parser makes of a text what the compiler's did. @param {Request} request */
function parsesAlike({ text, language, tree }) {
  let expected = null;
  try {
    expected = INTERPRETERS[language].parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return isDeepStrictEqual(JSON.parse(tree ?? "null"), expected);
}

/** @param {Request} request */
async function answer(request) {
  if (request.kind === "parse") return parsesAlike(request);
  if (request.kind === "tree") return new Recorder().recordTree(egg.parse, request.text);
  output = "";
  noted = { inspectedFunction: false, showedFunction: false, usedJavaScript: false };
  disguise.isSeen = false;
  console.log = log;
  const end = await ending(request);
  const isFlood = output.length > MOST_OUTPUT;
  return {
    output: output.slice(0, MOST_OUTPUT),
    end: isFlood ? { kind: "flood" } : end,
    ...noted,
  };
}

await serve(async (/** @type {Request | Request[]} */ asked) => {
  if (!Array.isArray(asked)) return answer(asked);
  const answers = [];
  for (const request of asked) answers.push(await answer(request));
  return answers;
});
