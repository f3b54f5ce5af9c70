// Measures how often eggc names the right line for a `)` that is missing or doubled.
// Usage: node scripts/parentheses.js EGGC [FOLDER]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { eggIndentation } from "../src/tools/playground/page/indentation.js";

const [eggc, folder = "fixtures/examples"] = process.argv.slice(2);

/** @param {string} text @returns {any[]} */
const tokensOf = (text) =>
  Array.from(text.matchAll(/"[^"]*"?|#.*|[(),]|[^\s(),#"]+/g), ({ 0: text, index: start }) => ({
    text,
    start,
    end: start + text.length,
    kind: text.startsWith('"') ? "string" : "",
  }));

/** The text as it comes out if each line is indented by the playground's editor. @param {string} text */
function asTyped(text) {
  const partners = new Map();
  const [tokens, open] = /** @type {any[][]} */ ([[], []]);
  let [typed, done] = ["", 0];
  for (const token of tokensOf(text)) {
    const gap = text.slice(done, token.start);
    const breaks = gap.replace(/[^\n]/g, "");
    typed += breaks ? breaks + eggIndentation(typed, typed.length, tokens, partners) : gap;
    tokens.push({ ...token, start: typed.length, end: typed.length + token.text.length });
    if (token.text === "(") open.push(tokens.at(-1));
    if (token.text === ")") partners.set(open.pop(), tokens.at(-1));
    [typed, done] = [typed + token.text, token.end];
  }
  return typed;
}

const programs = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".egg"))
  // Elsewhere, a line for another file would lead nowhere.
  .map((name) => readFileSync(join(folder, name), "utf8").replaceAll('#import ".', '# ".'));

/** @param {string} replacement @param {(text: string) => string} indent */
function measure(replacement, indent) {
  const scratch = mkdtempSync(join(tmpdir(), "eggc-parentheses-"));
  /** @type {number[]} */
  const lines = [];
  for (const text of programs) {
    for (const { start, end } of tokensOf(text).filter((token) => token.text === ")")) {
      const before = text.slice(0, start);
      writeFileSync(
        join(scratch, `${lines.length}.egg`),
        indent(before + replacement + text.slice(end)),
      );
      lines.push(before.split("\n").length);
    }
  }
  const { stdout } = spawnSync(eggc, ["check", scratch, "--message-format", "json"], {
    maxBuffer: Infinity,
  });
  rmSync(scratch, { recursive: true });
  const errors = String(stdout)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const wrong = errors.filter(({ file, line }) => line !== lines[Number.parseInt(basename(file))]);
  const unwarned = wrong.filter(({ help }) => !help?.includes("guess"));
  const right = errors.length - wrong.length;
  return `${((100 * right) / lines.length).toFixed(1)}% of ${lines.length}; ${unwarned.length} wrong and not called a guess`;
}

console.log("missing, as written:", measure("", String));
console.log("missing, as typed:  ", measure("", asTyped));
console.log("doubled, as written:", measure("))", String));
console.log("doubled, as typed:  ", measure("))", asTyped));
