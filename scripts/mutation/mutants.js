// Makes mutants: copies of the right implementations in `fixtures/readers`, each with one small change.
import { readFileSync } from "node:fs";

/** @typedef {{ name: string, text: string }} Mutant */

/** @param {string} name */
const read = (name) =>
  readFileSync(new URL(`../../fixtures/readers/${name}`, import.meta.url), "utf8");

/** Without its examples, which the grader skips. */
const chapter = ["chapter.js", "arrays.js", "comments.js", "set.js"]
  .map(read)
  .join("")
  .replace(/^(run\((`[^]*?`|.*)\)|console\.log\(.*\));$/gm, "")
  // The exercise on comments has replaced this.
  .replace(/^function trim[^]*?^}/m, "");

const ORIGINALS = {
  chapter,
  closures: read("right/closures.js"),
  classes: read("right/classes.js"),
  compiler: read("right/compiler.js"),
};

/** What to look for, and what to put in its place. They also apply to the code that a compiler writes. @type {[RegExp, ...string[]][]} */
const CHANGES = [
  [/ === /g, " !== ", " == "],
  [/ !== /g, " === ", " != "],
  [/ == /g, " != ", " === "],
  [/(?<=length) (!==?) /g, " < ", " > "],
  [/(?<=length) (===?) /g, " <= ", " >= "],
  [/ != /g, " == "],
  [/ < /g, " <= "],
  [/ > /g, " >= "],
  [/ && /g, " || "],
  [/ \|\| /g, " && "],
  [/ [-+] /g, " * "],
  [/\bfalse\b/g, "true", "undefined"],
  [/\breturn /g, ""],
  [/\bthrow /g, "return "],
  [/\bwhile \(/g, "if ("],
  [/\bif \(/g, "if (false && "],
  [/(?<=[[( -])0\b/g, "1"],
  [/(?<=[[( -])1\b/g, "0", "2"],
  [/\.\.\./g, ""],
  [/\.push\(/g, ".unshift("],
  [/(?<=[\]d]|\\s|\.)\+(?=[/|\\)])/g, ""],
  [/(?<=[\].)])\*(?=[/|")])/g, "+", "?"],
  [/\\b/g, ""],
  [/\\s/g, " "],
  [/(?<=[/|])\^/g, ""],
  [/(?<=\[\^\\s[(),#"]*)[(),#"]/g, ""],
];

/** Slips with the text before it is parsed, as expressions in `text`. */
const SLIPS = {
  "drops all blanks": String.raw`text.replace(/\s/g, "")`,
  "drops blanks outside strings": String.raw`text.replace(/("[^"]*"|#.*\n?)|\s+/g, "$1")`,
  "drops spaces outside strings": String.raw`text.replace(/("[^"]*"|#.*\n?)| +/g, "$1")`,
  "drops line breaks": String.raw`text.replace(/("[^"]*"|#.*\n?)|\n/g, "$1")`,
  "joins the lines": String.raw`text.replace(/(#.*\n)|\n/g, "$1 ")`,
  "joins runs of spaces": String.raw`text.replace(/ +/g, " ")`,
  "trims each line": String.raw`text.split("\n").map((line) => line.trim()).join("\n")`,
  "drops empty lines": String.raw`text.replace(/\n+/g, "\n")`,
  "turns tabs into spaces": String.raw`text.replace(/\t/g, " ")`,
  "drops comments in strings too": String.raw`text.replace(/#.*/g, "")`,
  "drops lines that start with #": String.raw`text.replace(/^\s*#.*/gm, "")`,
  "drops a comment with its line break": String.raw`text.replace(/("[^"]*")|#.*\n/g, "$1")`,
  "takes // for a comment": String.raw`text.replace(/("[^"]*")|\/\/.*/g, "$1")`,
  "takes ; for a comment": String.raw`text.replace(/("[^"]*")|;.*/g, "$1")`,
  "takes ' for a quote": String.raw`text.replace(/("[^"]*"|#.*)|'/g, (_, kept) => kept ?? '"')`,
  "turns every ' into a quote": String.raw`text.replace(/'/g, '"')`,
  "takes a backtick for a quote": String.raw`text.replace(/("[^"]*"|#.*)|\x60/g, (_, kept) => kept ?? '"')`,
  "takes curly quotes": String.raw`text.replace(/[“”]/g, '"')`,
  "ignores case": "text.toLowerCase()",
};

/** @param {string} name @param {string} text @returns {Mutant[]} */
function changed(name, text) {
  const mutants = [];
  for (const [pattern, ...replacements] of CHANGES) {
    for (const { 0: old, index } of text.matchAll(pattern)) {
      const [before, after] = [text.slice(0, index), text.slice(index + old.length)];
      const lines = before.split("\n");
      if (lines.at(-1)?.includes("// ")) continue;
      const place = `${name}:${lines.length}:${lines.at(-1)?.length}`;
      for (const replacement of replacements)
        mutants.push({
          name: `${place} has "${replacement.trim()}" for "${old.trim()}"`,
          text: before + replacement + after,
        });
    }
  }
  return mutants;
}

/** @param {Mutant} mutant */
function parses({ text }) {
  try {
    return Boolean(Function(text));
  } catch {
    return false;
  }
}

/** Always the same ones, in the same order. @returns {Mutant[]} */
export function allMutants() {
  const slips = Object.entries(SLIPS).map(([name, slip]) => ({
    name: `chapter ${name}`,
    text: chapter.replace(
      "readExpression(source);",
      () => `readExpression(((text) => ${slip})(source));`,
    ),
  }));
  const others = Object.entries(ORIGINALS).flatMap(([name, text]) => changed(name, text));
  // Half of them are enough, and take a quarter of an hour.
  return [...slips, ...others.filter(parses).filter((_, index) => index % 2 === 0)];
}
