// The ways of getting a reader's functions to run a program.

/**
 * @typedef {import("./subject.js").Subject} Subject
 * @typedef {(subject: Subject, program: string) => unknown} Way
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
  ({ run }, program) => run?.(program),
  (subject, program) => subject.run?.(program, newScope(subject)),
  ({ run, parse }, program) => run?.(parse?.(program)),
];

/** @type {Way[]} */
const BY_EVALUATE = [
  (subject, program) => subject.evaluate?.(subject.parse?.(program), newScope(subject)),
];

/** @type {Way} */
const compilingText = (subject, program) => runCompiled(subject, subject.compile?.(program));

/** @type {Way} */
const compilingTree = (subject, program) =>
  runCompiled(subject, subject.compile?.(subject.parse?.(program)));

/**
 * The ways that are worth trying, with the likeliest first. All use the same function of the reader's,
 * so that a bug in that one is not passed over.
 * @param {Subject} subject @param {boolean} prefersCompiler
 * @returns {Way[]}
 */
export function waysFor({ run, evaluate, compile, parse }, prefersCompiler) {
  const byCompile = parse ? [compilingTree, compilingText] : [compilingText];
  if (compile && prefersCompiler) return byCompile;
  if (run) return BY_RUN;
  if (evaluate) return BY_EVALUATE;
  return compile ? byCompile : [];
}

/** Whether the scope that a program starts in is the reader's own doing. @param {Way} way */
export const leavesScopeToReader = (way) => way === BY_RUN[0] || way === BY_RUN[2];
