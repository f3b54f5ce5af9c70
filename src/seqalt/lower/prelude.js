// The helpers of compiled seqalt. A program gets only those that it uses, without `export`.

/**
 * @typedef {{ names: Map<string, any>, outer?: Scope }} Scope
 * @typedef {(scope: Scope) => any} Thunk
 * @typedef {(left: any, right: Thunk, scope: Scope, symbol?: string) => any} Native
 */

/** Also serves as the value of a variable that is not bound yet. @param {string} name @returns {never} */
export function $unbound(name) {
  throw new ReferenceError("Undefined binding: " + name);
}

/** The operator if it is a function, and nothing if it ignores its right. @param {any} value */
export function $operator(value) {
  if (typeof value === "function") return value;
  if (typeof value === "object") throw new TypeError("Applying a non-function.");
}

/** @param {any} left @param {any} operator @param {Thunk} right @param {Scope} scope @param {string} [symbol] */
export function $apply(left, operator, right, scope, symbol) {
  const native = $state(operator, "native");
  return native ? native(left, right, scope, symbol) : $operator(operator)?.(left, right(scope));
}

/** @param {any} list @param {any} action */
export function $map(list, action) {
  if (!Array.isArray(list)) throw new TypeError("Mapping over a non-array.");
  if (typeof action !== "function" || $state(action, "native"))
    throw new TypeError("Applying a non-function.");
  return list.map((item) => action(undefined, item));
}

/** @param {any} length */
export function $range(length) {
  return Array.from({ length: length }, (_, index) => index);
}

// Natives, pending choices and unfinished dictionaries keep their state where programs cannot look.

/** @param {object} holder @param {string} kind @param {unknown} state */
export function $hide(holder, kind, state) {
  return Object.defineProperty(holder, Symbol.for("seqalt " + kind), { value: state });
}

/** @param {any} value @param {string} kind */
export function $state(value, kind) {
  return Object(value) === value ? value[Symbol.for("seqalt " + kind)] : undefined;
}

/** @param {unknown} test @param {() => unknown} then */
export function $choice(test, then) {
  return $hide({}, "choice", { then: test && then });
}

/** @param {unknown} left */
export function $colonTakesRight(left) {
  const choice = $state(left, "choice");
  return choice ? !choice.then : typeof left === "string" || $state(left, "draft") !== undefined;
}

/** @param {any} left @param {unknown} right */
export function $colon(left, right) {
  const choice = $state(left, "choice");
  if (choice) return choice.then ? choice.then() : right;
  const holder = typeof left === "string" ? $hide({}, "draft", { entries: {}, key: left }) : left;
  const draft = $state(holder, "draft");
  if (!draft) return undefined;
  draft.entries[draft.key] = right;
  return holder;
}

/** @param {unknown} left @param {unknown} right */
export function $comma(left, right) {
  const draft = $state(left, "draft");
  if (!draft) return Array.isArray(left) ? [...left, right] : [left, right];
  draft.key = right;
  return left;
}

/** @param {unknown} value */
export function $finish(value) {
  return typeof value === "object" ? ($state(value, "draft")?.entries ?? value) : value;
}

// For programs that use natives as values, or compute names.

/** @param {Scope} scope @param {string} name */
export function $owner(scope, name) {
  while (scope.outer && !scope.names.has(name)) scope = scope.outer;
  return scope;
}

/** @param {Scope} scope @param {string} name */
export function $read(scope, name) {
  const names = $owner(scope, name).names;
  return names.has(name) ? names.get(name) : $unbound(name);
}

export function $rootScope() {
  /** @type {Record<string, Native>} */
  const binders = {
    var: (_, right, scope) => {
      const name = right(scope);
      scope.names.set(String(name), null);
      return name;
    },
    "=": (left, right, scope) => {
      if (typeof left === "object" && left !== null) return (left[0][left[1]] = right(scope));
      const name = String(left);
      const owner = $owner(scope, name);
      const value = right(scope);
      owner.names.set(name, value);
      return value;
    },
    "=>": (parameters, body, outer) => {
      const words =
        parameters == null
          ? []
          : (Array.isArray(parameters) ? parameters : [parameters]).map(String);
      return (/** @type {unknown} */ left, /** @type {unknown} */ right) => {
        /** @type {Map<string, unknown>} */
        const names = new Map([["args", { l: left, r: right }]]);
        if (Array.isArray(right)) words.forEach((word, index) => names.set(word, right[index]));
        else if (words.length > 0) names.set(words[0], right);
        return body({ names: names, outer: outer });
      };
    },
  };
  return {
    names: new Map(Object.entries({ "@": null, _: null, ...$natives(), ...$asNatives(binders) })),
  };
}

export function $natives() {
  return $asNatives({
    ";": (_, right, scope) => right(scope),
    rem: (left) => left,
    "//": (left) => left,
    "+": (left, right, scope) => left + right(scope),
    "-": (left, right, scope) => left - right(scope),
    "*": (left, right, scope) => left * right(scope),
    "/": (left, right, scope) => left / right(scope),
    "<": (left, right, scope) => left < right(scope),
    "<=": (left, right, scope) => left <= right(scope),
    ">": (left, right, scope) => left > right(scope),
    ">=": (left, right, scope) => left >= right(scope),
    "==": (left, right, scope) => left === right(scope),
    "!=": (left, right, scope) => left !== right(scope),
    "!": (_, right, scope) => !right(scope),
    "&&": (left, right, scope) => left && right(scope),
    "||": (left, right, scope) => left || right(scope),
    "?": (left, right, scope) => $choice(left, () => right(scope)),
    ":": (left, right, scope) => $colon(left, $colonTakesRight(left) ? right(scope) : undefined),
    ",": (left, right, scope) => $comma(left, right(scope)),
    ".": (left, right, scope, symbol) => left[symbol ?? right(scope)],
    map: (left, right, scope) => $map(left, right(scope)),
    forEach: (left, right, scope) => $map(left, right(scope)),
    range: (_, right, scope) => $range(right(scope)),
    length: (left) => left.length,
    print: (_, right, scope) => void console.log(right(scope)),
  });
}

/** @param {Record<string, Native>} table */
export function $asNatives(table) {
  return Object.fromEntries(
    Object.entries(table).map(([name, native]) => [name, $hide(() => {}, "native", native)]),
  );
}
