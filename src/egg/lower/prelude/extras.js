// The functions of eggc/extras, for where they are used as values, or JavaScript has no plain spelling.
/* global $isEqual */

/** @param {any} a @param {any} b */
export function $remainder(a, b) {
  return a % b;
}

/** @param {any} a @param {any} b */
export function $atMost(a, b) {
  return a <= b;
}

/** @param {any} a @param {any} b */
export function $atLeast(a, b) {
  return a >= b;
}

/** @param {any} a @param {any} b */
export function $differs(a, b) {
  // @ts-expect-error It is in another file of the prelude.
  return !$isEqual(a, b);
}

/** @param {any} list @param {unknown} item */
export function $push(list, item) {
  list.push(item);
  return list;
}

/** @param {any} list */
export function $pop(list) {
  return list.pop();
}

export function $dict() {
  return Object.create(null);
}

/** @param {any} target @param {any} key @param {unknown} value */
export function $put(target, key, value) {
  target[key] = value;
  return value;
}

/** @param {any} owner @param {any} key */
export function $has(owner, key) {
  return Object.hasOwn(owner, key);
}

/** @param {any} owner */
export function $keys(owner) {
  return Object.keys(owner);
}

/** @param {any} target @param {any} name @param {unknown[]} args */
export function $send(target, name, ...args) {
  return target[name](...args);
}
