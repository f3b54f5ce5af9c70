// Writes syntax trees as text, so that two parsers can be compared as two runs are.
import { endWithValue } from "../ending.js";

const { Array, JSON, String } = globalThis;

/** @param {unknown} value */
export function shown(value) {
  try {
    return typeof value === "number" ? String(value) : (JSON.stringify(value) ?? String(value));
  } catch {
    return "an object";
  }
}

/** A tree as the book writes it, without any fields that the reader has added. @param {any} node @returns {string} */
export function treeText(node, indent = "") {
  if (node?.type === "value") return `{type: "value", value: ${shown(node.value)}}`;
  if (node?.type === "word" && "name" in node) return `{type: "word", name: ${shown(node.name)}}`;
  if (node?.type !== "apply" || !node.operator || !Array.isArray(node.args)) return shown(node);
  const operator = treeText(node.operator, indent + " ".repeat(11));
  const inner = indent + " ".repeat(8);
  const args = node.args.map((/** @type {unknown} */ arg) => treeText(arg, inner));
  return `{type: "apply",\n${indent} operator: ${operator},\n${indent} args: [${args.join(`,\n${inner}`)}]}`;
}

/** The reference parser's answer, as a `Run`. @param {(text: string) => unknown} parse @param {string} text */
export function treeRun(parse, text) {
  try {
    return { output: treeText(parse(text)), end: endWithValue() };
  } catch (thrown) {
    return { output: "", end: { kind: "failed", message: String(thrown) } };
  }
}
