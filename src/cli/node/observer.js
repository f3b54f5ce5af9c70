// The worker behind `eggc diff` and `eggc fuzz`: runs programs, and replies with what they did.
import { readFileSync } from "node:fs";
import { format, inspect, isDeepStrictEqual, types } from "node:util";
import { Script, createContext } from "node:vm";
import { isOverflow, redirectStdout, reply, serve } from "./common.js";

/**
 * @typedef {object} Request
 * @property {"interpret" | "script" | "module" | "parse"} action
 * @property {string} text The source, or the compiled code.
 * @property {string} language
 * @property {"main" | "reused" | "new"} realm Where to run it: see `Realm` in compare/mod.rs.
 * @property {string | null} [tree] For "parse": the compiler's syntax tree, if it made one.
 *
 * @typedef {(script: Script) => any} Realm
 */

const MOST_OUTPUT = 1 << 20;
const FLOOD = Symbol("too much output");

let output = "";
let inspectedFunction = false;
let reachedHost = false;

/** @param {string} text */
function record(text) {
  output += text;
  if (output.length > MOST_OUTPUT) throw FLOOD;
}

/** @param {unknown[]} values */
const log = (...values) => record(format(...values) + "\n");

// How a function looks is left open, so here all functions look alike.
const disguiseFunctions = new Script(`
  Function.prototype.toString = () => "[Function]";
  Function.prototype[Symbol.for("nodejs.util.inspect.custom")] = () => "[Function]";
`);

/** @type {Realm} */
const mainRealm = (script) => script.runInThisContext({ displayErrors: false });
/** @type {Realm | undefined} */
let reusedRealm;

/** @returns {Realm} */
function newRealm() {
  const console = { log, info: log, warn() {}, error() {} };
  const context = createContext({ console, process: { stdout: { write: record } } });
  disguiseFunctions.runInContext(context);
  return (script) => script.runInContext(context, { displayErrors: false });
}

/**
 * Notes a look at a function's properties, which are left open too, and at an inherited property,
 * which is the only way to JavaScript's own objects.
 * @param {any} value @param {any} key
 */
function watchedElement(value, key) {
  const found = value[key];
  if (typeof value === "function" && key !== "constructor") inspectedFunction = true;
  if (Object(found) === found && (Object(key) === key || !Object.hasOwn(value, key)))
    reachedHost = true;
  return found;
}

/**
 * A reference interpreter as a script, since a module cannot be put into another realm.
 * @type {(language: string) => Script}
 */
const interpreterScript = memoized((language) => {
  const module = readFileSync(new URL(`reference/${language}.js`, import.meta.url), "utf8");
  return new Script(`(watch) => {
    "use strict";
    ${module.replaceAll("\nexport ", "\n")}
    const watched = { element: (value, key) => watch(value, key), length: (value) => watch(value, "length") };
    return { parse, run: (tree, host) => run(tree, { ...watched, ...host }) };
  }`);
});

/** @type {WeakMap<Realm, (language: string) => any>} */
const interpreters = new WeakMap();

/** @param {string} language @param {Realm} realm */
function interpreterIn(language, realm) {
  const load =
    interpreters.get(realm) ?? memoized((name) => realm(interpreterScript(name))(watchedElement));
  interpreters.set(realm, load);
  return load(language);
}

/** @template T @param {(key: string) => T} make @returns {(key: string) => T} */
function memoized(make) {
  /** @type {Record<string, T>} */
  const made = {};
  return (key) => (made[key] ??= make(key));
}

/**
 * Returns a function that runs the program, or throws if the text does not parse.
 * @param {Request} request @param {import("./common.js").Host} host
 * @returns {() => unknown}
 */
function prepare({ action, text, language, realm: kind }, host) {
  if (action === "module")
    return () => import(`data:text/javascript,${encodeURIComponent(text)}#${Math.random()}`);
  const realm =
    kind === "main" ? mainRealm : kind === "new" ? newRealm() : (reusedRealm ??= newRealm());
  if (action === "script") {
    Object.assign(globalThis, { $host: host });
    const script = new Script(text);
    return () => realm(script);
  }
  const { parse, run } = interpreterIn(language, realm);
  const tree = parse(text);
  return () => run(tree, host);
}

/** @param {Request} request @param {import("./common.js").Host} host */
async function ending(request, host) {
  let run;
  try {
    run = prepare(request, host);
    const value = request.action === "module" ? /** @type {any} */ (await run()).default : run();
    const text = inspect(value, { depth: 16, maxArrayLength: 10000, maxStringLength: MOST_OUTPUT });
    return output.length > MOST_OUTPUT ? { kind: "flood" } : { kind: "value", text };
  } catch (thrown) {
    if (output.length > MOST_OUTPUT) return { kind: "flood" };
    if (isOverflow(thrown)) return { kind: "overflow" };
    if (!types.isNativeError(thrown))
      return { kind: "error", class: "exception", message: inspect(thrown) };
    if (!run)
      return {
        kind: request.action === "interpret" ? "rejected" : "invalid",
        message: thrown.message,
      };
    return { kind: "error", class: String(thrown.name), message: String(thrown.message) };
  }
}

/** Whether the reference parser makes of a text what the compiler's did. @param {Request} request */
function parsesAlike({ text, language, tree }) {
  let expected = null;
  try {
    expected = interpreterIn(language, mainRealm).parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return isDeepStrictEqual(JSON.parse(tree ?? "null"), expected);
}

mainRealm(disguiseFunctions);
redirectStdout(record);
console.log = log;

await serve(async (/** @type {Request} */ request, host) => {
  if (request.action === "parse") return reply(parsesAlike(request));
  output = "";
  inspectedFunction = reachedHost = false;
  const end = await ending(request, host);
  if (reachedHost) reusedRealm = undefined;
  reply({ output: output.slice(0, MOST_OUTPUT), end, inspectedFunction, reachedHost });
});
