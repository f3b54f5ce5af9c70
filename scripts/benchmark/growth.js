// Shapes that are small as text, but invite quadratic time or memory.

/** @param {number} n @param {(k: number) => string} make */
const times = (n, make) => Array.from({ length: n }, (_, k) => make(k)).join("");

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
};
