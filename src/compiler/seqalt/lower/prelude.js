// The helpers of compiled seqalt. A program gets only those that it uses, without `export`.

/**
 * @typedef {{ names: Map<string, any>, outer?: Scope }} Scope
 * @typedef {(scope: Scope) => any} Thunk
 * @typedef {(left: any, right: Thunk, scope: Scope, symbol?: string) => any} Native
 */

/**
 * Fails for a name without a value. It also serves as the value of a variable that is not bound yet.
 * @param {string} name @returns {never}
 */
export function $unbound(name) {
  throw new ReferenceError("Undefined binding: " + name);
}

/** The function to call for an operator, or nothing if it ignores its right. @param {any} value */
export function $operator(value) {
  if (typeof value === "function") return value;
  if (typeof value === "object") return $nonFunction;
}

/** Fails for an operator that is no function. @returns {never} */
export function $nonFunction() {
  throw new TypeError("Applying a non-function.");
}

/**
 * Applies an operator that is only known as the program runs.
 * @param {any} left @param {any} operator @param {Thunk} right @param {Scope} scope @param {string} [symbol]
 */
export function $apply(left, operator, right, scope, symbol) {
  const native = $state(operator, "native");
  return native ? native(left, right, scope, symbol) : $operator(operator)?.(left, right(scope));
}

/** seqalt's `map`. @param {any} list @param {any} action */
export function $map(list, action) {
  if (!Array.isArray(list)) throw new TypeError("Mapping over a non-array.");
  const isUserFunction = typeof action === "function" && !$state(action, "native");
  return list.map((item) => (isUserFunction ? action(undefined, item) : $nonFunction()));
}

/** The numbers from 0 up to just below this one. @param {any} length */
export function $range(length) {
  return Array.from(Array(length).keys());
}

// Natives, pending choices and unfinished dictionaries keep their state where programs cannot look.

/**
 * Keeps some state in a value, where the program cannot look.
 * @param {object} holder @param {string} kind @param {unknown} state
 */
export function $hide(holder, kind, state) {
  return Object.defineProperty(holder, Symbol.for("seqalt " + kind), { value: state });
}

/** The state that `$hide` has put into a value, if any. @param {any} value @param {string} kind */
export function $state(value, kind) {
  return Object(value) === value ? value[Symbol.for("seqalt " + kind)] : undefined;
}

/** Whether `:` adds to a dictionary when this is on its left. @param {unknown} left */
export function $takesEntry(left) {
  return typeof left === "string" || $state(left, "draft") !== undefined;
}

/** An unfinished dictionary with one more entry. @param {any} left @param {unknown} right */
export function $withEntry(left, right) {
  if (typeof left === "string") return $hide({}, "draft", { entries: { [left]: right } });
  const draft = $state(left, "draft");
  if (!draft) return undefined;
  return $hide({}, "draft", { entries: { ...draft.entries, [draft.key]: right }, key: draft.key });
}

/**
 * seqalt's `,`, which lengthens an array or gives a dictionary its next key.
 * @param {unknown} left @param {unknown} right
 */
export function $comma(left, right) {
  const draft = $state(left, "draft");
  if (draft) return $hide({}, "draft", { entries: { ...draft.entries }, key: right });
  return Array.isArray(left) ? [...left, right] : [left, right];
}

/**
 * What a bracket yields, where an unfinished dictionary becomes a real one.
 * @param {unknown} value
 */
export function $finish(value) {
  return typeof value === "object" ? ($state(value, "draft")?.entries ?? value) : value;
}

// For programs that use natives as values, or compute names.

/**
 * The nearest scope that has this name, or else the outermost.
 * @param {Scope} scope @param {string} name
 */
export function $owner(scope, name) {
  while (scope.outer && !scope.names.has(name)) scope = scope.outer;
  return scope;
}

/**
 * The value of a name that is looked up as the program runs.
 * @param {Scope} scope @param {string} name
 */
export function $read(scope, name) {
  const names = $owner(scope, name).names;
  return names.has(name) ? names.get(name) : $unbound(name);
}

/**
 * Applies the operator of this name.
 * @param {any} left @param {string} name @param {Thunk} right @param {Scope} scope @param {string} [symbol]
 */
export function $step(left, name, right, scope, symbol) {
  return $apply(left, $read(scope, name), right, scope, symbol);
}

/** The outermost scope, for a program that computes names. */
export function $rootScope() {
  /** @type {Record<string, Native>} */
  const scoped = {
    "?": (left, right) => $hide({}, "choice", { chosen: left && right }),
    var: (_, right, scope) => {
      const name = right(scope);
      scope.names.set(String(name), null);
      return name;
    },
    "=": (left, right, scope) => {
      if (Array.isArray(left) && left.length === 2) return (left[0][left[1]] = right(scope));
      const name = String(left);
      const owner = $owner(scope, name);
      const value = right(scope);
      owner.names.set(name, value);
      return value;
    },
    "=>": (parameters, body, outer) => {
      const words = (Array.isArray(parameters) ? parameters : [parameters]).map(String);
      return (/** @type {unknown} */ left, /** @type {unknown} */ right) => {
        /** @type {Map<string, unknown>} */
        const names = new Map([["args", { l: left, r: right }]]);
        if (Array.isArray(right)) words.forEach((word, index) => names.set(word, right[index]));
        else names.set(String(words[0]), right);
        return body({ names: names, outer: outer });
      };
    },
  };
  return {
    names: new Map(Object.entries({ "@": null, _: null, ...$natives(), ...$asNatives(scoped) })),
  };
}

/** The built-in operators, as values. */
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
    ":": (left, right, scope) => {
      const choice = $state(left, "choice");
      if (choice) return (choice.chosen || right)(scope);
      return $takesEntry(left) ? $withEntry(left, right(scope)) : undefined;
    },
    ",": (left, right, scope) => $comma(left, right(scope)),
    ".": (left, right, scope, symbol) => left[symbol ?? right(scope)],
    map: (left, right, scope) => $map(left, right(scope)),
    forEach: (left, right, scope) => $map(left, right(scope)),
    range: (_, right, scope) => $range(right(scope)),
    length: (left) => left.length,
    print: (_, right, scope) => {
      const value = right(scope);
      console.log(value);
    },
  });
}

/** Marks these functions as built-in operators. @param {Record<string, Native>} table */
export function $asNatives(table) {
  return Object.fromEntries(
    Object.entries(table).map(([name, native]) => [name, $hide(() => {}, "native", native)]),
  );
}
