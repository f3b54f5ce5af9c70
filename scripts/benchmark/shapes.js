// Large programs of different shapes. Each maker takes a count of repeated parts.

/** @param {number} count @param {(index: number) => string} part */
const repeat = (count, part, separator = ",\n") =>
  Array.from({ length: count }, (_, index) => part(index)).join(separator);

/** A name that differs from its fellows only in marks that JavaScript names cannot have. @param {number} index */
const lookalike = (index) =>
  `a${index.toString(4).replace(/./g, (digit) => "-.:!"[Number(digit)])}b`;

/** @type {Record<string, (count: number) => string>} */
export const SHAPES = {
  "many functions": (count) =>
    `do(define(f0, fun(a, b, a)),\n${repeat(
      count,
      (i) => `define(f${i + 1}, fun(a, b,
  do(define(sum, +(a, ${i})),
     while(<(sum, b), define(sum, *(sum, 2))),
     if(>(sum, 100), -(sum, b), f${i >> 1}(+(sum, 100), b)))))`,
    )},\nprint(f${count}(1, 2)))`,

  "variables and branches": (count) =>
    `do(define(f, fun(n, do(define(v0, n),\n${repeat(
      count,
      (i) =>
        `if(<(v${i}, n), define(v${i + 1}, +(v${i}, 1)), do(define(w${i}, n), define(v${i + 1}, 0))), if(n, 0, w${i})`,
    )},\nv${count}))),\nprint(f(1)))`,

  "closures over one scope": (count) =>
    `do(define(f, fun(total, do(\n${repeat(
      count,
      (i) =>
        `define(g${i}, fun(n, set(total, +(total, +(n, v${i}))))), define(v${i}, ${i}), define(last, g${i}), last(1)`,
    )},\ntotal))),\nprint(f(0)))`,

  "names that mangle alike": (count) =>
    `do(${repeat(count, (i) => `define(${lookalike(i)}, fun(a-b, +(a-b, ${i}))), print(${lookalike(i)}(1))`)})`,

  "one long line": (count) =>
    `do(define(é, 0), ${repeat(count, (i) => `set(é, +(é, length(array("😀", ${i}, é, "text"))))`, ", ")}, print(é))`,
};

/**
 * A program of this shape and of about this many bytes.
 * @param {string} shape @param {number} bytes
 */
export function programOfSize(shape, bytes) {
  const make = SHAPES[shape];
  const estimate = (/** @type {number} */ count) =>
    Math.round((count * bytes) / Buffer.byteLength(make(count)));
  return make(estimate(estimate(1000)));
}
