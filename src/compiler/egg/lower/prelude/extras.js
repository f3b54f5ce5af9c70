// The functions of eggc/extras, for where they are used as values, or JavaScript has no plain spelling.
/* global $isEqual */

/** The extra `%`, as a function. @param {any} a @param {any} b */
export function $remainder(a, b) {
  return a % b;
}

/** The extra `<=`, as a function. @param {any} a @param {any} b */
export function $atMost(a, b) {
  return a <= b;
}

/** The extra `>=`, as a function. @param {any} a @param {any} b */
export function $atLeast(a, b) {
  return a >= b;
}

/** The extra `!=`, as a function. @param {any} a @param {any} b */
export function $differs(a, b) {
  // @ts-expect-error It is in another file of the prelude.
  return !$isEqual(a, b);
}

/** The extra `floor`, as a function. @param {any} x */
export function $floor(x) {
  return Math.floor(x);
}

/** The extra `sqrt`, as a function. @param {any} x */
export function $sqrt(x) {
  return Math.sqrt(x);
}

/** The extra `random`, as a function. */
export function $random() {
  return Math.random();
}

/**
 * The extra `push`, which yields the list where JavaScript's yields its length.
 * @param {any} list @param {unknown} item
 */
export function $push(list, item) {
  list.push(item);
  return list;
}

/** The extra `pop`, as a function. @param {any} list */
export function $pop(list) {
  return list.pop();
}

/** The extra `dict`, as a function. */
export function $dict() {
  return Object.create(null);
}

/** The extra `put`, as a function. @param {any} target @param {any} key @param {unknown} value */
export function $put(target, key, value) {
  target[key] = value;
  return value;
}

/** The extra `has`, as a function. @param {any} owner @param {any} key */
export function $has(owner, key) {
  return Object.hasOwn(owner, key);
}

/** The extra `keys`, as a function. @param {any} owner */
export function $keys(owner) {
  return Object.keys(owner);
}

/**
 * The extra `send`, which looks the method up only once it has the arguments.
 * @param {any} target @param {any} name @param {unknown[]} args
 */
export function $send(target, name, ...args) {
  const method = target[name];
  if (typeof method !== "function") {
    throw new TypeError(`${typeof name === "string" ? name : "That"} is not a function`);
  }
  return Reflect.apply(method, target, args);
}
