// Stands in for the book's sandbox, where a reader has saved the exercises and not the chapter. It is a
// script with the globals that every edition of the book has, and does none of the exercises.
/* exported topEnv, run */

/** @typedef {Record<string, any>} Scope */

/** The exercise on comments replaces this. @param {string} text */
function skipSpace(text) {
  return text.trimStart();
}

/** @param {string} text @returns {{ expr: any, rest: string }} */
function parseExpression(text) {
  const start = skipSpace(text);
  const [atom, string, digits] = /^"([^"]*)"|^(\d+)\b|^[^\s(),#"]+/.exec(start) ?? [];
  if (atom === undefined) throw new SyntaxError(`No expression starts at: ${start}`);
  const value = digits === undefined ? string : Number(digits);
  const node = value === undefined ? { type: "word", name: atom } : { type: "value", value };
  return parseApply(node, start.slice(atom.length));
}

/** Takes as many lists of arguments as follow an expression. @param {any} expr @param {string} text */
function parseApply(expr, text) {
  let rest = skipSpace(text);
  while (rest.startsWith("(")) {
    const args = [];
    rest = skipSpace(rest.slice(1));
    while (!rest.startsWith(")")) {
      const next = parseExpression(rest);
      args.push(next.expr);
      rest = skipSpace(next.rest);
      if (!/^[,)]/.test(rest)) throw new SyntaxError("An argument must end in , or )");
      if (rest.startsWith(",")) rest = skipSpace(rest.slice(1));
    }
    expr = { type: "apply", operator: expr, args };
    rest = skipSpace(rest.slice(1));
  }
  return { expr, rest };
}

/** @param {string} text */
function parse(text) {
  const { expr, rest } = parseExpression(text);
  if (skipSpace(rest) !== "") throw new SyntaxError("More text follows the program");
  return expr;
}

/** @param {any} node @param {Scope} scope @returns {any} */
function evaluate(node, scope) {
  switch (node.type) {
    case "value":
      return node.value;
    case "word":
      if (!(node.name in scope)) throw new ReferenceError(`Undefined binding: ${node.name}`);
      return scope[node.name];
  }
  const form = node.operator.type === "word" ? specialForms[node.operator.name] : undefined;
  if (form) return form(node.args, scope);
  const callee = evaluate(node.operator, scope);
  if (typeof callee !== "function") throw new TypeError("Applying a non-function.");
  return callee(...node.args.map((/** @type {any} */ arg) => evaluate(arg, scope)));
}

/** @type {Record<string, (parts: any[], scope: Scope) => any>} */
var specialForms = {
  do: (steps, scope) => steps.reduce((_, step) => evaluate(step, scope), false),

  if([test, then, otherwise, ...more], scope) {
    if (!otherwise || more.length > 0) throw new SyntaxError("Wrong number of args to if");
    return evaluate(evaluate(test, scope) === false ? otherwise : then, scope);
  },

  while([test, body, ...more], scope) {
    if (!body || more.length > 0) throw new SyntaxError("Wrong number of args to while");
    for (;;) {
      if (evaluate(test, scope) === false) return false;
      evaluate(body, scope);
    }
  },

  define([target, value, ...more], scope) {
    if (!value || more.length > 0 || target.type !== "word")
      throw new SyntaxError("Incorrect use of define");
    return (scope[target.name] = evaluate(value, scope));
  },

  fun(parts, outer) {
    const [parameters, body] = [parts.slice(0, -1), parts.at(-1)];
    if (!body) throw new SyntaxError("Functions need a body");
    if (parameters.some(({ type }) => type !== "word"))
      throw new SyntaxError("Parameter names must be words");
    return (/** @type {unknown[]} */ ...values) => {
      if (values.length !== parameters.length) throw new TypeError("Wrong number of arguments");
      const scope = Object.create(outer);
      for (const [index, { name }] of parameters.entries()) scope[name] = values[index];
      return evaluate(body, scope);
    };
  },
};
Object.setPrototypeOf(specialForms, null);

/** @type {Record<string, boolean | ((a: any, b: any) => unknown)>} */
var topScope = {
  true: true,
  false: false,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "==": (a, b) => a == b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  print(value) {
    console.log(value);
    return value;
  },
};
Object.setPrototypeOf(topScope, null);

/** The second edition's name for it. */
var topEnv = topScope;

/** In the second edition, each argument is a line. @param {string[]} lines */
function run(...lines) {
  return evaluate(parse(lines.join("\n")), Object.create(topScope));
}
