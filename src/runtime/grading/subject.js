// Finds the parts of an interpreter among what a reader's files define.
import { COMPILED_URL } from "./compiled.js";

const { Array, Boolean, Map, Object, Set, String, SyntaxError } = globalThis;

/**
 * @typedef {import("./loading.js").Loaded} Loaded
 * @typedef {import("./loading.js").Scope} Scope
 * @typedef {{ name: string, value: any, owner?: object, scope: Scope, fileName: string }} Definition
 */

const TOP_SCOPES = ["topScope", "topEnv", "top_scope", "top_env", "globalScope", "globalEnv"];
const FORMS = ["specialForms", "special_forms", "SPECIAL_FORMS"];
const PARSER_PARTS = ["parse", "parseExpression", "parseApply", "skipSpace"];

/** Names that a file may have without declaring them, as when it loads the chapter with `eval`. */
const USUAL_NAMES = ["run", "evaluate", "compile", ...PARSER_PARTS, ...TOP_SCOPES, ...FORMS];

/** @param {() => any} read */
function orNothing(read) {
  try {
    return read();
  } catch {
    // Loading never got as far as giving it a value.
    return undefined;
  }
}

/** @param {any} owner @param {Scope} scope @param {string} fileName @returns {Definition[]} */
function membersOf(owner, scope, fileName) {
  if (Object(owner) !== owner) return [];
  const names = new Set([...(orNothing(() => Object.keys(owner)) ?? []), ...USUAL_NAMES]);
  return Array.from(names, (name) => ({
    name,
    value: orNothing(() => owner[name]),
    owner,
    scope,
    fileName,
  }));
}

/**
 * All that the files export or have at their top level, and then what those hold, such as `Egg.run`.
 * @param {Loaded[]} loaded
 */
function definitionsOf(loaded) {
  /** @type {Definition[]} */
  const found = [];
  for (const { file, exports, scopes } of loaded) {
    for (const owner of [exports, orNothing(() => exports.default)])
      found.push(...membersOf(owner, scopes[0], file.name));
    for (const scope of scopes) {
      for (const name of new Set([...file.names, ...USUAL_NAMES, "Egg", "egg"])) {
        const value = orNothing(() =>
          scope(`typeof ${name} === "undefined" ? undefined : ${name}`),
        );
        found.push({ name, value, scope, fileName: file.name });
      }
    }
  }
  const outer = found.filter(({ value }) => Object(value) === value);
  // A top scope may well have a builtin called `run` or `parse`.
  const holders = outer.filter(({ name, value }) => !FORMS.includes(name) && !isTopScope(value));
  const inner = holders.flatMap(({ value, scope, fileName }) => membersOf(value, scope, fileName));
  return { outer, inner: inner.filter(({ value }) => Object(value) === value) };
}

/** A scope as an object or as a `Map`. @param {any} scope @param {string} name */
export const bindingIn = (scope, name) =>
  orNothing(() => (scope instanceof Map ? scope.get(name) : scope[name]));

/** @param {any} value */
const isTopScope = (value) =>
  ["print", "+"].every((name) => typeof bindingIn(value, name) === "function");

/** The names in a scope, or in the table of special forms. @param {any} table @returns {string[]} */
function namesIn(table) {
  const names = table instanceof Map ? [...table.keys()] : Object.keys(table ?? {});
  return names.filter((name) => typeof name === "string");
}

/** A class, an empty function, or one that gets its program from a file, a page or a prompt. @param {Function} run */
function takesNoProgram(run) {
  const text = String(run);
  const hasNoParameter = /^[^(=]*\(\s*\)/.test(text) && !/\barguments\b|\[native code\]/.test(text);
  return hasNoParameter || /^class\b|readFile|^[^{]*\{\s*(?:\/\/.*\n\s*)*\}$/.test(text);
}

/** The functions of one loading of the reader's files. */
export class Subject {
  /** @type {Definition[]} */
  #definitions;
  /** The top scope and the special forms. @type {Definition[]} */
  #tables;

  /** @param {Loaded[]} loaded The entry comes first. */
  constructor(loaded) {
    const { outer, inner } = definitionsOf(loaded);
    this.#definitions = [...outer, ...inner];
    this.functionNames = [
      ...new Set(outer.filter(({ value }) => typeof value === "function").map(({ name }) => name)),
    ];

    this.hasParse = Boolean(this.#function("parse"));
    this.parse = this.#function("parse") ?? this.#parseOfExpressions();
    this.evaluate = this.parse && this.#function("evaluate");
    this.compile = this.#function("compile");
    this.entry = this.#entry(loaded[0]);
    /** @type {Function | undefined} */
    this.run = this.entry?.value.bind(this.entry.owner);

    const topScope =
      this.#find(TOP_SCOPES, "object") ?? this.#definitions.find(({ value }) => isTopScope(value));
    const forms = this.#find(FORMS, "object");
    this.#tables = [topScope, forms].flatMap((table) => table ?? []);
    this.topScope = topScope?.value;
    this.builtins = namesIn(this.topScope);
    this.forms = namesIn(forms?.value);
  }

  /** The special forms and the builtins. @returns {Definition[]} */
  members() {
    return this.#tables.flatMap((table) =>
      namesIn(table.value).map((name) => ({ ...table, name, value: bindingIn(table.value, name) })),
    );
  }

  /** All the functions, the two tables, and the functions in those. @returns {Definition[]} */
  parts() {
    const functions = [...this.#definitions, ...this.members()].filter(
      ({ value }) => typeof value === "function",
    );
    return [...functions, ...this.#tables];
  }

  /** The function that is used under a name. @param {string} name */
  definitionOf(name) {
    return name === "run" ? this.entry : this.#find([name], "function");
  }

  /** Those that are no part of the book's parser. */
  otherFunctions() {
    return this.functionNames.filter((name) => ![...PARSER_PARTS, "default"].includes(name));
  }

  /** The reader's name for `skipSpace`, if they have saved the exercise on comments with another. */
  renamedSkipSpace() {
    const readsComments = (/** @type {any} */ value) =>
      typeof value === "function" && value.length === 1 && String(value).includes("#");
    return this.#definitions.find(
      ({ name, value }) => !PARSER_PARTS.includes(name) && readsComments(value),
    );
  }

  /** Evaluates a compiler's code beside the compiler, whose helpers it may use. @param {string} code */
  evaluateCompiled(code) {
    const script = `(function () {\n${code}\n})()\n//# sourceURL=${COMPILED_URL}`;
    return this.#find(["compile"], "function")?.scope(script);
  }

  /** @param {string[]} names @param {string} type */
  #find(names, type) {
    return this.#definitions.find(
      ({ name, value }) => names.includes(name) && typeof value === type,
    );
  }

  /** A method may need its object. @param {string} name @returns {Function | undefined} */
  #function(name) {
    const found = this.#find([name], "function");
    return found?.value.bind(found.owner);
  }

  /** Stands in for a `parse` that is not written yet. */
  #parseOfExpressions() {
    const parseExpression = this.#function("parseExpression");
    if (!parseExpression) return undefined;
    return (/** @type {string} */ text) => {
      const result = parseExpression(text);
      if (typeof result?.rest !== "string") return result;
      const rest = this.#function("skipSpace")?.(result.rest) ?? result.rest;
      if (rest.trim() !== "") throw new SyntaxError("More text follows the expression");
      return result.expr;
    };
  }

  /** `run`, or else a function that is all that the main file exports. @param {Loaded} [main] @returns {Definition | undefined} */
  #entry(main) {
    const run = this.#find(["run"], "function");
    if (run && (!takesNoProgram(run.value) || !(this.evaluate ?? this.compile))) return run;
    const value = orNothing(() => main?.exports.default) ?? main?.exports;
    const isRun = typeof value === "function" && !/^(parse|eval|compile)/i.test(value.name);
    if (!main || !isRun || takesNoProgram(value)) return undefined;
    const name = value.name || "module.exports";
    return { name, value, scope: main.scopes[0], fileName: main.file.name };
  }
}
