// The Web Worker's other job: runs the report card's programs in a reader's scripts.
import { parse, run } from "../reference/egg.js";
import { formatLine } from "./inspect.js";
import { Recorder } from "../grading/recorder.js";
import { Subject, forgetGlobals } from "../grading/subject.js";
import { REQUIRES_OWN_FILE, Unit, coreFirst } from "../grading/units.js";

/** No program on the card prints this much, so more would tell nothing. */
const LONGEST_ANSWER = 4000;

const NO_MODULES =
  "This page takes plain scripts, and these files are modules. Run `npx eggc grade` on them instead.";

const recorder = new Recorder();
/** @type {Function} */
let body;

/** @param {unknown[]} values */
function log(...values) {
  recorder.recording.write(`${values.map((value) => formatLine(value, false)).join(" ")}\n`);
}

function load() {
  forgetGlobals();
  recorder.startLoading();
  console.log = console.info = log;
  const module = { exports: {}, scopes: [] };
  // A script may ask for Node's modules that only its command line uses.
  const require = () => ({});
  body(recorder.hooks(module), module, module.exports, require, globalThis);
  return new Subject([module]);
}

/** @param {import("../grading/units.js").File[]} files */
export function open(files) {
  const unit = new Unit(coreFirst(files), "reader.js");
  if (unit.isModule || files.some(({ text }) => REQUIRES_OWN_FILE.test(text)))
    return { problem: NO_MODULES };
  recorder.units = [unit];
  try {
    body = globalThis.eval(
      `(function ($eggc, module, exports, require, window) {${unit.code}})\n//# sourceURL=${unit.url}`,
    );
    return load().report(recorder);
  } catch (thrown) {
    return { problem: recorder.describe(thrown) };
  }
}

/** @param {{ program: string, isTree: boolean, isReference: boolean }} question */
export async function answer({ program, isTree, isReference }) {
  const subject = isReference ? { parse, run: () => run(parse(program)) } : load();
  console.log = log;
  const { output, end } = await (isTree
    ? recorder.recordTree(subject.parse, program)
    : recorder.record(() => subject.run(program)));
  return { output: output.slice(0, LONGEST_ANSWER), end };
}
