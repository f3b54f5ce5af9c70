// The Web Worker's other job: runs the report card's programs in a reader's scripts.
import { endWithError, endWithValue } from "../ending.js";
import { Examiner } from "../grading/examiner.js";
import { shown, treeRun } from "../grading/trees.js";
import { parse, run } from "../reference/egg.js";
import { format } from "./format.js";

const { MessageChannel, Object, Promise, Proxy, ReferenceError, Reflect } = globalThis;

/** No program on the card prints this much, so more would tell nothing. */
const LONGEST_ANSWER = 4000;

/** Of the globals that start with a small letter, those that Node has too. */
const SHARED_WITH_NODE =
  /^(globalThis|undefined|eval|isFinite|isNaN|parse(Int|Float)|(de|en)codeURI(Component)?|(un)?escape|console|(set|clear)(Timeout|Interval)|queueMicrotask|structuredClone|atob|btoa|performance|fetch|crypto)$/;

const USE_THE_COMMAND = "Run `eggc grade` on the files instead.";

/** @type {Examiner} */
let examiner;
/** Something of Node's that the reader's code has used to run a program. @type {string | undefined} */
let neededFromNode;

/** A worker has globals such as `name` and `location`, which would hide a slip that fails under Node. */
function removeWorkersGlobals() {
  for (let owner = globalThis; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner))
      if (/^[a-z]/.test(name) && !SHARED_WITH_NODE.test(name)) Reflect.deleteProperty(owner, name);
  }
}

/**
 * Stands in for one of Node's modules, or any part of one. A script may well ask for those only to
 * read its command line, so it is no harm until a program needs it.
 * @param {string} name @param {import("../grading/loading.js").Loading} loading
 * @returns {any}
 */
function standIn(name, loading) {
  function use() {
    if (!loading.isUnderWay) neededFromNode ??= name;
    return standIn(name, loading);
  }
  return new Proxy(function () {}, {
    get: (_, key) =>
      typeof key === "symbol" || key === "then" ? undefined : standIn(name, loading),
    apply: use,
    construct: use,
  });
}

/** @param {any} thrown */
function noteWhatIsMissing(thrown) {
  const [, name] =
    /\b(process|Buffer|global)\b/.exec(thrown instanceof ReferenceError ? thrown.message : "") ??
    [];
  neededFromNode ??= name;
}

const { port1, port2 } = new MessageChannel();

/** @type {import("../grading/examiner.js").Platform} */
const platform = {
  load(file, loading) {
    const require = (/** @type {string} */ name) => standIn(name, loading);
    if (file.kind === "script") loading.runScript(file, require, [file.name, "."]);
    else loading.runCommonJs(file, require, [file.name, "."]);
  },
  // A timer would take 4 ms.
  nextTurn: () =>
    new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(0);
    }),
  format,
  onError: noteWhatIsMissing,
};

/** @template T @param {T} reply */
function unlessNodeIsNeeded(reply) {
  if (!neededFromNode) return reply;
  return { problem: `These files need Node, for its \`${neededFromNode}\`. ${USE_THE_COMMAND}` };
}

/** @param {import("../grading/examiner.js").Setup} setup @param {(step: string) => void} announce */
export async function open(setup, announce) {
  if (setup.files.some(({ kind, hasImports }) => kind === "module" || hasImports))
    return {
      problem: `This page takes plain scripts, and these files are modules. ${USE_THE_COMMAND}`,
    };
  removeWorkersGlobals();
  examiner = new Examiner(platform, setup);
  return unlessNodeIsNeeded(await examiner.open(announce));
}

/** @param {import("../grading/examiner.js").Question} question */
export async function answer(question) {
  const actual = await examiner.answer(question);
  const output = question.twist === "code" ? actual.output : actual.output.slice(0, LONGEST_ANSWER);
  return unlessNodeIsNeeded({ ...actual, output });
}

/** @param {import("../grading/examiner.js").Question} question */
export function referenceRun({ program, isTree }) {
  if (isTree) return treeRun(parse, program);
  let output = "";
  /** @param {unknown} value */
  function print(value) {
    output += `${format([value])}\n`;
    return value;
  }
  try {
    run(parse(program), { print });
    return { output, end: endWithValue() };
  } catch (thrown) {
    return { output, end: endWithError(thrown, shown) };
  }
}
