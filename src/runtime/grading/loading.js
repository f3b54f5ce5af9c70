// One loading of a reader's files. Their code calls the global `$eggc`: see `src/tools/grading/files/edits.rs`.
import { Halt } from "../recording.js";
import { realm } from "./globals.js";
import { placingSyntaxError, urlOf } from "./places.js";

const { Function, Map, Object, Reflect, console, eval: globalEval } = realm;
const { defineProperty, getOwnPropertyDescriptor } = Reflect;

/**
 * `Prepared` in `src/tools/grading/files/mod.rs` explains the fields.
 * @typedef {object} File
 * @property {string} name
 * @property {"script" | "commonJs" | "module"} kind
 * @property {string} code
 * @property {string[]} names
 * @property {string[]} globals
 * @property {string[]} identifiers
 * @property {number[]} throwingLines
 * @property {boolean} hasImports
 * @property {boolean} usesChapter
 *
 * @typedef {(code: string) => any} Scope Evaluates code in one of a file's scopes.
 * @typedef {{ file: File, exports: any, scopes: Scope[] }} Loaded The first scope is the top level.
 *
 * @typedef {object} Steps What eggc has to know if something never ends.
 * @property {string[]} skipped Those that have hung before.
 * @property {(step: string) => void} announce
 */

const COMMON_JS = ["exports", "require", "module", "__filename", "__dirname"];
const TIMERS = { setTimeout: clearTimeout, setInterval: clearInterval };

export class Loading {
  /** By name, in the order in which they began to load. @type {Map<string, Loaded>} */
  files = new Map();
  /** What statements have thrown. @type {{ thrown: unknown, isDefinition: boolean }[]} */
  mishaps = [];
  isUnderWay = true;
  /** Those that have begun and not ended, with the innermost last. @type {string[]} */
  #statements = [];
  /** For each global that is really a file's own variable, that file's scope. @type {Map<string, Scope>} */
  #owners = new Map();
  /** @type {(() => void)[]} */
  #timerStoppers = [];
  #steps;
  #originalGlobals;

  /** @param {Steps} steps @param {import("./globals.js").Snapshot} originalGlobals */
  constructor(steps, originalGlobals) {
    this.#steps = steps;
    this.#originalGlobals = originalGlobals;
    originalGlobals.restore();
    defineProperty(realm, "$eggc", { value: this.#hooks(), configurable: true });
    for (const [name, clear] of Object.entries(TIMERS)) {
      const start = Reflect.get(realm, name);
      Reflect.set(realm, name, (/** @type {unknown[]} */ ...args) => {
        const timer = start(...args);
        if (this.isUnderWay) this.#timerStoppers.push(() => clear(timer));
        return timer;
      });
    }
  }

  /** The examples that loading has left for later never run. */
  finish() {
    this.isUnderWay = false;
    for (const stop of this.#timerStoppers) stop();
  }

  /** Registers a file that is about to run. @param {File} file @param {() => any} exportsOf */
  add(file, exportsOf) {
    this.files.set(file.name, {
      file,
      scopes: [],
      get exports() {
        return exportsOf();
      },
    });
  }

  /** Runs a file as a page would. @param {File} file @param {Function} require @param {string[]} place Its path and its folder. */
  runScript(file, require, [__filename, __dirname]) {
    this.add(file, () => undefined);
    Object.assign(realm, { require, __filename, __dirname });
    evaluate(file.code, file);
    this.#replaceEarlier(file);
  }

  /** Runs a file as Node's `require` would. @param {File} file @param {Function} require @param {string[]} place */
  runCommonJs(file, require, place) {
    const module = { exports: {} };
    this.add(file, () => module.exports);
    // The inner function lets the file declare these names too.
    const wrapper = `(function (${COMMON_JS}) { return function () {${file.code}}; })`;
    const enclose = evaluate(wrapper, file);
    enclose(module.exports, require, module, ...place).call(module.exports);
  }

  /** A script that declares a name again replaces the earlier file's variable, as on a page. @param {File} file */
  #replaceEarlier({ name: fileName, globals }) {
    const [scope] = this.files.get(fileName)?.scopes ?? [];
    for (const name of globals.filter((name) => !this.#originalGlobals.has(name))) {
      const owner = this.#owners.get(name);
      if (owner !== scope) assign(owner ?? globalEval, name, scope(name));
    }
  }

  /** `eval` makes a global only of a sloppy script's `var` or function. @param {File} file @param {Scope} scope */
  #makeGlobal({ globals }, scope) {
    for (const name of globals.filter((name) => !getOwnPropertyDescriptor(realm, name))) {
      this.#owners.set(name, scope);
      const access = {
        get: () => scope(name),
        set: (/** @type {unknown} */ value) => assign(scope, name, value),
      };
      defineProperty(realm, name, { ...access, configurable: true });
    }
  }

  #hooks() {
    const hooks = {
      isLoading: () => this.isUnderWay,

      expose: (/** @type {string} */ name, /** @type {Scope} */ scope) => {
        const loaded = this.files.get(name);
        if (loaded?.scopes.push(scope) === 1) this.#makeGlobal(loaded.file, scope);
      },

      enter: (/** @type {string} */ statement) => {
        if (this.#steps.skipped.includes(statement)) return false;
        this.#statements.push(statement);
        this.#steps.announce(statement);
        return true;
      },

      leave: () => {
        this.#statements.pop();
        this.#steps.announce(this.#statements.at(-1) ?? "");
      },

      note: (/** @type {unknown} */ thrown, /** @type {boolean} */ isDefinition) => {
        if (!(thrown instanceof Halt)) this.mishaps.push({ thrown, isDefinition });
      },

      /** @param {string} statement @param {() => unknown} evaluate @param {unknown} [fallback] */
      attempt(statement, evaluate, fallback) {
        if (!hooks.enter(statement)) return fallback;
        try {
          return evaluate();
        } catch (thrown) {
          hooks.note(thrown, true);
          return fallback;
        } finally {
          hooks.leave();
        }
      },
    };
    return hooks;
  }
}

/** @param {string} code @param {File} file The file that it is made of. */
function evaluate(code, file) {
  const run = () => globalEval(`${code}\n//# sourceURL=${urlOf(file.name)}`);
  return placingSyntaxError(run, file, Function);
}

/** @param {Scope} scope @param {string} name @param {unknown} value */
function assign(scope, name, value) {
  scope(`($value) => { ${name} = $value; }`)(value);
}

/** Sends all that the console prints to `write`, as one text. @param {(values: unknown[]) => void} log */
export function takeOverConsole(log) {
  const print = (/** @type {unknown[]} */ ...values) => log(values);
  Object.assign(console, { log: print, info: print, debug: print, dir: print });
}
