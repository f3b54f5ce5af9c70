// The reference interpreter for Egg: a plain tree-walker with one object for each scope.
// It shares nothing with the compiler, so that no bug can be in both. Keep it obvious; never tune it.

/**
 * @typedef {{ type: "value", value: string | number }} Value
 * @typedef {{ type: "word", name: string }} Word
 * @typedef {{ type: "apply", operator: Expression, args: Expression[] }} Apply
 * @typedef {Value | Word | Apply} Expression
 * @typedef {{ names: Map<string, any>, outer: Scope | null }} Scope
 */

/**
 * @param {string} source
 * @returns {Expression}
 */
export function parse(source) {
  const text = source.replace(/\r\n?/g, "\n");
  let position = 0;

  /** @param {RegExp} pattern A sticky pattern. */
  function match(pattern) {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0];
    position += found?.length ?? 0;
    return found;
  }

  /** @param {RegExp} pattern */
  function token(pattern) {
    while (match(/\s+|#.*/y));
    return match(pattern);
  }

  /** @param {string} wanted @returns {never} */
  function fail(wanted) {
    throw new SyntaxError(`Expected ${wanted} at offset ${position}`);
  }

  /** @returns {Expression} */
  function atom() {
    const string = token(/"[^"]*"/y);
    if (string) return { type: "value", value: string.slice(1, -1) };
    const digits = token(/\d+(?!\w)/y);
    if (digits) return { type: "value", value: Number(digits) };
    return { type: "word", name: token(/[^\s(),#"]+/y) ?? fail("an expression") };
  }

  /** @returns {Expression} */
  function expression() {
    let result = atom();
    while (token(/\(/y)) {
      const args = [];
      while (!token(/\)/y)) {
        args.push(expression());
        if (token(/,|(?=\))/y) === undefined) fail("',' or ')'");
      }
      result = { type: "apply", operator: result, args };
    }
    return result;
  }

  const program = expression();
  if (token(/$/y) === undefined) fail("the end of the program");
  return program;
}

/**
 * Evaluates a program, and returns its value.
 * @param {Expression} program
 * @param {Record<string, unknown>} [host] More names for the top scope.
 * @param {Map<string, any>[]} [imported] Names that hide those of `host`, and each those before it.
 * @param {Map<string, any>} [names] Gets the names that the program defines.
 */
export function run(program, host = {}, imported = [], names = new Map()) {
  /** @type {Scope} */
  let outer = { names: new Map(Object.entries({ ...BUILTINS, ...host })), outer: null };
  for (const names of imported) outer = { names, outer };
  return evaluate(program, { names, outer });
}

/** @type {Record<string, boolean | ((...args: any[]) => unknown)>} */
export const BUILTINS = {
  true: true,
  false: false,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "==": (a, b) => a == b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  array: (...items) => items,
  length: (value) => value.length,
  element: (value, key) => value[key],
  print: (value) => {
    console.log(value);
    return value;
  },
};

/** @param {Expression} node @param {Scope} scope @returns {any} */
function evaluate(node, scope) {
  if (node.type === "value") return node.value;
  if (node.type === "word") {
    const owner = ownerOf(node.name, scope);
    if (!owner) throw new ReferenceError(`Undefined binding: ${node.name}`);
    return owner.names.get(node.name);
  }

  const form = node.operator.type === "word" && SPECIAL_FORMS.get(node.operator.name);
  if (form) return form(node.args, scope);

  const operator = evaluate(node.operator, scope);
  if (typeof operator !== "function") throw new TypeError("Applying a non-function.");
  const values = [];
  for (const arg of node.args) values.push(evaluate(arg, scope));
  return operator(...values);
}

/** The nearest scope that has the name at this moment. @param {string} name @param {Scope | null} scope */
function ownerOf(name, scope) {
  while (scope && !scope.names.has(name)) scope = scope.outer;
  return scope;
}

/** @type {Map<string, (args: Expression[], scope: Scope) => unknown>} */
const SPECIAL_FORMS = new Map();

SPECIAL_FORMS.set("do", (steps, scope) => {
  let last = false;
  for (const step of steps) last = evaluate(step, scope);
  return last;
});

SPECIAL_FORMS.set("if", (args, scope) => {
  if (args.length !== 3) throw new SyntaxError("Wrong number of args to if");
  return evaluate(evaluate(args[0], scope) === false ? args[2] : args[1], scope);
});

SPECIAL_FORMS.set("while", (args, scope) => {
  if (args.length !== 2) throw new SyntaxError("Wrong number of args to while");
  const [test, body] = args;
  while (evaluate(test, scope) !== false) evaluate(body, scope);
  return false;
});

SPECIAL_FORMS.set("define", (args, scope) => {
  const [target, expression] = args;
  if (args.length !== 2 || target.type !== "word") throw new SyntaxError("Incorrect use of define");
  const value = evaluate(expression, scope);
  scope.names.set(target.name, value);
  return value;
});

SPECIAL_FORMS.set("set", (args, scope) => {
  const [target, expression] = args;
  if (args.length !== 2 || target.type !== "word") throw new SyntaxError("Bad use of set");
  const value = evaluate(expression, scope);
  const owner = ownerOf(target.name, scope);
  if (!owner) throw new ReferenceError(`Setting undefined variable ${target.name}`);
  owner.names.set(target.name, value);
  return value;
});

SPECIAL_FORMS.set("fun", (args, scope) => {
  const body = args.at(-1);
  if (!body) throw new SyntaxError("Functions need a body");
  const parameters = args.slice(0, -1).map((parameter) => {
    if (parameter.type !== "word") throw new SyntaxError("Parameter names must be words");
    return parameter.name;
  });

  return (/** @type {unknown[]} */ ...values) => {
    if (values.length !== parameters.length) throw new TypeError("Wrong number of arguments");
    const names = new Map(parameters.map((name, index) => [name, values[index]]));
    return evaluate(body, { names, outer: scope });
  };
});
