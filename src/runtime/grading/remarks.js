// What a reader is told about their files, besides how the programs went.

/** @typedef {import("./subject.js").Subject} Subject */

export const CHAPTER_SUPPLIED =
  "These files have no `parse`, so eggc has put a chapter of its own before them, as the book's sandbox does.\n" +
  "The parsing row is about that chapter. If you have a parser under another name, call it `parse`.";

/** @param {string} name */
export const takenForSkipSpace = (name) =>
  `That chapter calls \`skipSpace\`, so your \`${name}\` was given that name.`;

export const HAS_COMPILE_TOO =
  "There is a `compile` too, which was not graded. To grade that, let `run` use it, or name its file\nafter `--compiler`.";

/** @param {string} name @param {string} fileName */
export const notGraded = (name, fileName) =>
  `${fileName} has another \`${name}\`, which was not graded.`;

/** @param {string} place */
export const skippedStatement = (place) =>
  `The statement at ${place} never ends, so it was skipped.`;

/** For files in which nothing runs a program, although something might. @param {Subject} subject */
export function otherNames(subject) {
  const names = subject.otherFunctions();
  if (names.length === 0) return undefined;
  const guess = (/** @type {RegExp} */ pattern) => names.find((name) => pattern.test(name));
  const evaluator = guess(/^_*(eval|interp|exec)/i) ?? guess(/eval|interp|exec/i);
  // A parser has helpers of its own, which are no news.
  if (subject.parse && !evaluator) return undefined;
  const parser = subject.parse
    ? "parse"
    : (guess(/^pars(e|er)_?(program|egg|source)?$/i) ?? guess(/pars|read/i));
  const body =
    parser && evaluator
      ? `${evaluator}(${parser}(program), Object.create(topScope))`
      : `${evaluator ?? names.at(-1)}(program)`;
  return (
    `These functions were found: ${names.join(", ")}.\n` +
    "If they can run a program, add a `run` that does so, with your own names:\n" +
    `  function run(program) {\n    return ${body};\n  }`
  );
}
