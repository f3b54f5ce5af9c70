// The ways of getting a reader's functions to run a program.
const { Map, Object } = globalThis;

/**
 * @typedef {import("./subject.js").Subject} Subject
 *
 * @typedef {object} Way
 * @property {"run" | "evaluate" | "compile"} name The function that it grades.
 * @property {string} args What that is called with, as the card shows it.
 * @property {(subject: Subject, program: string) => unknown} start
 * @property {boolean} [makesScope] The scope that a program starts in is the reader's own doing.
 */

/** With no top scope yet, one binding still shows whether words are looked up. @param {Subject} subject */
function newScope({ topScope }) {
  if (topScope instanceof Map) return new Map(topScope);
  return Object.create(topScope ?? { __proto__: null, true: true });
}

/** @param {Subject} subject @param {any} code */
function runCompiled(subject, code) {
  if (typeof code === "function") return code(newScope(subject));
  return subject.evaluateCompiled(code?.code ?? code);
}

/** @type {Way[]} */
const BY_RUN = [
  { name: "run", args: "program", makesScope: true, start: ({ run }, program) => run?.(program) },
  {
    name: "run",
    args: "program, scope",
    start: (subject, program) => subject.run?.(program, newScope(subject)),
  },
  {
    name: "run",
    args: "parse(program)",
    makesScope: true,
    start: ({ run, parse }, program) => run?.(parse?.(program)),
  },
];

/** @type {Way} */
const BY_EVALUATE = {
  name: "evaluate",
  args: "parse(program), scope",
  start: (subject, program) => subject.evaluate?.(subject.parse?.(program), newScope(subject)),
};

/** @type {Way} */
const COMPILING_TEXT = {
  name: "compile",
  args: "program",
  start: (subject, program) => runCompiled(subject, subject.compile?.(program)),
};

/** @type {Way} */
const COMPILING_TREE = {
  name: "compile",
  args: "parse(program)",
  start: (subject, program) => runCompiled(subject, subject.compile?.(subject.parse?.(program))),
};

/**
 * The ways that are worth trying, with the likeliest first. All use the same function of the reader's,
 * so that a bug in that one is not passed over.
 * @param {Subject} subject @param {boolean} prefersCompiler
 * @returns {Way[]}
 */
export function waysFor({ run, evaluate, compile, parse }, prefersCompiler) {
  const byCompile = parse ? [COMPILING_TREE, COMPILING_TEXT] : [COMPILING_TEXT];
  if (compile && prefersCompiler) return byCompile;
  if (run) return BY_RUN;
  if (evaluate) return [BY_EVALUATE];
  return compile ? byCompile : [];
}
