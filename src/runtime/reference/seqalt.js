// The reference interpreter for seqalt: a plain tree-walker with one object for each scope.
// It shares nothing with the compiler, so that no bug can be in both. Keep it obvious; never tune it.

/**
 * @typedef {{ type: "value", value: string | number }} Value
 * @typedef {{ type: "word", name: string }} Word
 * @typedef {{ type: "sequence", bracket: string, items: Expression[] }} Sequence
 * @typedef {Value | Word | Sequence} Expression
 * @typedef {{ names: Map<string, any>, outer: Scope | null }} Scope
 * @typedef {(left: any, right: Expression | undefined, scope: Scope) => unknown} Native
 */

/** @param {string} source @returns {Expression} */
export function parse(source) {
  const text = source.replace(/\r\n?/g, "\n").replace(/^#![^\n]*/, "");
  const tokens = text.match(/\d+|"(?:[^"\\]|\\[^])*"|[A-Za-z_]\w*|[!#-'*-/:-@^`|~]+|\S/g) ?? [];
  let position = 0;

  /** @param {string} bracket @returns {Sequence} */
  function sequence(bracket) {
    const closer = { "(": ")", "[": "]", "{": "}" }[bracket];
    const items = [];
    for (let token = tokens[position++]; token !== closer; token = tokens[position++]) {
      items.push(expression(token));
    }
    return { type: "sequence", bracket, items };
  }

  /** @param {string | undefined} token @returns {Expression} */
  function expression(token = "") {
    if (/^[([{]/.test(token)) return sequence(token);
    if (/^\d/.test(token)) return { type: "value", value: Number(token) };
    if (/^"[^]/.test(token))
      return { type: "value", value: token.slice(1, -1).replace(/\\(.)/g, "$1") };
    if (/^[\w!#-'*-/:-@^`|~]/.test(token)) return { type: "word", name: token };
    throw new SyntaxError(`Unexpected ${token || "end"} at token ${position}`);
  }

  return sequence("");
}

/** What natives do, and the state of pending choices and unfinished dictionaries, by their values. */
const natives = new WeakMap();
const choices = new WeakMap();
const drafts = new WeakMap();

/** @template {object} T @param {WeakMap<object, unknown>} table @param {T} value @param {unknown} state */
function register(table, value, state) {
  table.set(value, state);
  return value;
}

/**
 * Evaluates a program, and returns its value.
 * @param {Expression} program
 * @param {{ element?: (value: any, key: any) => unknown }} [host] How to read a property.
 */
export function run(program, { element = (value, key) => value[key] } = {}) {
  /** @type {Record<string, Native>} */
  const properties = {
    ".": (left, right, scope) =>
      element(left, right?.type === "word" ? right.name : evaluate(right, scope)),
    length: (left) => element(left, "length"),
  };
  /** @type {Scope} */
  const root = {
    names: new Map([
      ["@", null],
      ["_", null],
    ]),
    outer: null,
  };
  for (const [name, native] of Object.entries({ ...NATIVES, ...properties })) {
    root.names.set(
      name,
      register(natives, () => {}, native),
    );
  }
  return evaluate(program, root);
}

/** @param {Expression | undefined} node @param {Scope} scope @returns {any} */
function evaluate(node, scope) {
  if (node === undefined) return undefined;
  if (node.type === "value") return node.value;
  if (node.type === "word") {
    const { names } = ownerOf(node.name, scope);
    if (!names.has(node.name)) throw new ReferenceError(`Undefined binding: ${node.name}`);
    return names.get(node.name);
  }

  const { bracket, items } = node;
  if (items.length === 0) return bracket === "[" ? [] : bracket === "{" ? {} : undefined;
  let value = evaluate(items[0], scope);
  if (bracket === "[") value = [value];
  for (let index = 1; index < items.length; index += 2) {
    value = apply(value, evaluate(items[index], scope), items[index + 1], scope);
  }
  return bracket === "{" && drafts.has(value) ? drafts.get(value).dictionary : value;
}

/** @param {unknown} left @param {any} operator @param {Expression | undefined} right @param {Scope} scope */
function apply(left, operator, right, scope) {
  if (natives.has(operator)) return natives.get(operator)(left, right, scope);
  if (typeof operator === "function") return operator(left, evaluate(right, scope));
  if (typeof operator !== "object") return undefined;
  evaluate(right, scope);
  throw new TypeError("Applying a non-function.");
}

/** The nearest scope that has the name, or else the root. @param {string} name @param {Scope} scope @returns {Scope} */
function ownerOf(name, scope) {
  return scope.names.has(name) || !scope.outer ? scope : ownerOf(name, scope.outer);
}

/** A native that always evaluates its right. @param {(left: any, right: any) => unknown} operation @returns {Native} */
function eager(operation) {
  return (left, right, scope) => operation(left, evaluate(right, scope));
}

const map = eager((list, action) => {
  if (!Array.isArray(list)) throw new TypeError("Mapping over a non-array.");
  return list.map((item) => {
    if (typeof action !== "function" || natives.has(action))
      throw new TypeError("Applying a non-function.");
    return action(undefined, item);
  });
});

/** @type {Record<string, Native>} */
const NATIVES = {
  ";": eager((_, b) => b),
  rem: (left) => left,
  "//": (left) => left,
  "+": eager((a, b) => a + b),
  "-": eager((a, b) => a - b),
  "*": eager((a, b) => a * b),
  "/": eager((a, b) => a / b),
  "<": eager((a, b) => a < b),
  "<=": eager((a, b) => a <= b),
  ">": eager((a, b) => a > b),
  ">=": eager((a, b) => a >= b),
  "==": eager((a, b) => a === b),
  "!=": eager((a, b) => a !== b),
  "!": eager((_, b) => !b),
  "&&": (left, right, scope) => left && evaluate(right, scope),
  "||": (left, right, scope) => left || evaluate(right, scope),
  map,
  forEach: map,
  range: eager((_, length) => [...Array(length).keys()]),
  print: eager((_, value) => void console.log(value)),

  "?": (left, right) => register(choices, {}, { isTrue: Boolean(left), right }),

  ":": (left, right, scope) => {
    const choice = choices.get(left);
    if (choice) return evaluate(choice.isTrue ? choice.right : right, scope);
    if (typeof left === "string")
      return register(drafts, {}, { dictionary: { [left]: evaluate(right, scope) } });
    if (!drafts.has(left)) return undefined;
    const value = evaluate(right, scope);
    const { dictionary, key } = drafts.get(left);
    return register(drafts, {}, { dictionary: { ...dictionary, [key]: value }, key });
  },

  ",": eager((left, right) => {
    if (!drafts.has(left)) return Array.isArray(left) ? [...left, right] : [left, right];
    return register(drafts, {}, { dictionary: { ...drafts.get(left).dictionary }, key: right });
  }),

  var: (_, right, scope) => {
    const name = evaluate(right, scope);
    scope.names.set(String(name), null);
    return name;
  },

  "=": (left, right, scope) => {
    if (Array.isArray(left) && left.length === 2)
      return (left[0][left[1]] = evaluate(right, scope));
    const name = String(left);
    const owner = ownerOf(name, scope);
    const value = evaluate(right, scope);
    owner.names.set(name, value);
    return value;
  },

  "=>": (left, body, scope) => {
    const parameters = (Array.isArray(left) ? left : [left]).map(String);
    return (/** @type {unknown} */ l, /** @type {unknown} */ r) => {
      const names = new Map();
      names.set("args", { l, r });
      if (Array.isArray(r)) parameters.forEach((name, index) => names.set(name, r[index]));
      else names.set(String(parameters[0]), r);
      return evaluate(body, { names, outer: scope });
    };
  },
};
