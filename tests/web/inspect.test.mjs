// Pages must print values as Node does.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { format } from "node:util";
import { ROOT } from "./support.mjs";

const module = readFileSync(join(ROOT, "src/runtime/browser/inspect.js"), "utf8");
const { formatLine } = await import(`data:text/javascript,${encodeURIComponent(module)}`);

let seed = 1;
const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
const pick = (options) => options[below(options.length)];

const STRINGS = [
  "",
  "a",
  "egg",
  "it's",
  '"',
  "'\"",
  "'\"`",
  "'\"${",
  "\\",
  "a\nb",
  "\0\t\x7f",
  "é",
  "卵",
  "😀",
  "\ud83d",
  "x".repeat(30),
  "line\n".repeat(20),
];
const LEAVES = [
  () => below(10),
  () => below(100000) / pick([1, 1, 8]),
  () => pick(STRINGS),
  () => pick([true, undefined, null, -0, NaN, Math.max]),
];

function randomValue(depth, leaf = pick(LEAVES)) {
  if (depth === 0 || below(4) === 0) return leaf();
  const item = () => (below(8) === 0 ? randomValue(depth - 1) : leaf());
  if (below(5) === 0)
    return Object.fromEntries(
      Array.from({ length: below(6) }, () => [
        pick(["a", "key", "1", "a b", "$", "it's"]),
        randomValue(depth - 1),
      ]),
    );
  return Array.from({ length: below(pick([4, 9, 30, 130])) }, item);
}

test("random values", () => {
  for (let round = 0; round < 3000; round++) {
    const value = randomValue(4);
    assert.equal(formatLine(value), format(value));
  }
});

test("cycles, holes and extra keys", () => {
  const cycle = [1, { inner: [] }];
  cycle[1].inner.push(cycle);
  for (const value of [cycle, Object.assign([1], { 5: 2, key: 3 }), ["x".repeat(10001)]]) {
    assert.equal(formatLine(value), format(value));
  }
});

test("the objects of the host", () => {
  class Point {
    x = 1;
  }
  const many = Array.from({ length: 120 }, (_, index) => index);
  const values = [
    ...[new Map(), new Map([["a", [1]]]), new Set([1, "b"]), new Set(many), new WeakMap()],
    ...[new Date(0), new Date(NaN), /a+/gi, Object.assign(/x/, { key: 1 })],
    ...[new RangeError("boom"), Object.assign(new Error("coded", { cause: 1 }), { code: 2 })],
    ...[new Point(), Point, class Spot extends Point {}, async function later() {}, Math],
    ...[Object.create(null), Object.assign(Object.create(null), { a: 1 }), { ["__proto__"]: 1 }],
    ...[Uint8Array.from(many), new Float64Array(0), Object(1), Object("ab"), Symbol("s"), 1n],
    Object.defineProperty({}, "size", { get: () => 1, enumerable: true }),
  ];
  for (const value of values.flatMap((value) => [value, [value], [[[value]]]])) {
    assert.equal(formatLine(value), format(value));
  }
});
