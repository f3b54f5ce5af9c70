// Shapes that are small as text, but invite quadratic time or memory.

/** @param {number} n @param {(k: number) => string} make */
const times = (n, make) => Array.from({ length: n }, (_, k) => make(k)).join("");

/** @param {number} depth @param {string} leaf @returns {string} */
const branches = (depth, leaf) =>
  depth ? `if(c,${branches(depth - 1, leaf)},${branches(depth - 1, leaf)})` : leaf;

/**
 * Each shape: its extension, a size that must compile or be refused by name, and its text.
 * @type {Record<string, [string, number, (n: number) => string]>}
 */
export const GROWTH = {
  "repeated-parameter": [
    "egg",
    29_000,
    (n) => `fun(${"x,".repeat(n)} fun(array(${"x,".repeat(n)})))`,
  ],
  "deep-maybe-chain": [
    "egg",
    100_000,
    (n) =>
      `do(define(c, <(length(array()), 1)), define(x, 0), define(poke, fun(set(x, 2))), poke(), ${"fun(do(if(c, define(x, 1), 0), ".repeat(
        240,
      )}print(length(array(${"x,".repeat(n)})))${"))()".repeat(240)})`,
  ],
  "lifted-names-collide": [
    "egg",
    20_000,
    (n) =>
      `do(fun(do(${"print(fun(a, a)(1)), ".repeat(n)}0))(), ${times(n, (k) => `define(f${k}, fun(innerFun, innerFun)), `)}0)`,
  ],
  "long-owner-name": [
    "egg",
    20_000,
    (n) => `do(define(${"w".repeat(10 * n)}, fun(do(${"fun(a, a)(1), ".repeat(n)}0))), 0)`,
  ],
  "seqalt-repeated-parameter": [
    "seqalt",
    3_000,
    (n) => `"f" = ((${'"a", '.repeat(n)}"a") => a); @print(@f(1))`,
  ],
  "seqalt-names-collide": [
    "seqalt",
    20_000,
    (n) =>
      `"left" = 0; ${times(n, (k) => `"left${k + 1}" = 1; `)}${times(n, (k) => `"f${k}" = (("a") => a); `)}@print(1)`,
  ],
  "seqalt-computed-name": [
    "seqalt",
    650_000,
    (n) => `("a" + "") = 0; ${'"a" = (a + 1); '.repeat(n)}@print(a)`,
  ],
  "nested-tests-of-one-name": [
    "egg",
    4_800,
    (n) =>
      `do(define(x, 1), ${"if(x,".repeat(n)}do(${"x,".repeat(160 * n)}set(x, 2))${",0)".repeat(n)}, print(x))`,
  ],
  "reads-among-many-parameters": [
    "egg",
    29_000,
    (n) =>
      `do(define(p, array(1, 2)), define(f, fun(${times(n, (k) => `a${k},`)}do(${"element(p,0),".repeat(14 * n)}))), print(1))`,
  ],
  "tail-calls-to-a-wide-function": [
    "egg",
    2 ** 19,
    (n) =>
      `do(define(c, false), define(a, fun(if(c, b(${"1,".repeat(32)}), 0))), define(b, fun(${times(32, (k) => `p${k},`)}${branches(Math.round(Math.log2(n)), "a()")})), print(a()))`,
  ],
  "long-text-in-a-small-function": [
    "egg",
    200_000,
    (n) => `do(define(f, fun(length("${"x".repeat(n)}"))), ${"f(),".repeat(n / 2)}0)`,
  ],
  "one-array-from-many-branches": [
    "egg",
    2 ** 19,
    (n) =>
      `do(define(c, false), define(p, array(1, 2, 3, 4, 5, 6, 7, 8)), define(q, ${branches(Math.round(Math.log2(n)), "p")}), print(element(q, 0)))`,
  ],
};
