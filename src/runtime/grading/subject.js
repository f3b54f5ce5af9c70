// Finds the interpreter among what a reader's JavaScript defines.

/**
 * A unit that has run. Its `scopes` evaluate code at its top level, and then inside any wrappers.
 * @typedef {{ exports: any, scopes: Scope[] }} Loaded
 * @typedef {(code: string) => any} Scope
 */

/** A class, a `run` that takes the name of a file, or one with nothing in it but our own guard. */
const UNFIT_RUN = /^class\b|readFile|^[^{]*\{(?:if\(\$eggc[^;]*;)?\s*(?:\/\/.*\n\s*)*\}$/;
const TOP_SCOPES = ["topScope", "topEnv", "top_scope", "top_env", "globalScope", "globalEnv"];

/**
 * The first value of a type that a unit exports under one of the names, or else has at its top level.
 * @param {Loaded[]} loaded @param {string[]} names @param {string} type
 * @returns {{ value: any, owner?: object, scope: Scope } | undefined}
 */
function find(loaded, names, type) {
  for (const unit of loaded) {
    for (const scope of unit.scopes) {
      for (const name of names) {
        const found = lookUp(unit, scope, name);
        if (found?.value && typeof found.value === type) return found;
      }
    }
  }
}

/** @param {Loaded} unit @param {Scope} scope @param {string} name */
function lookUp(unit, scope, name) {
  try {
    const owner = [unit.exports, unit.exports?.default].find((exports) => exports?.[name]);
    const value = owner ? owner[name] : scope(`typeof ${name} !== "undefined" && ${name}`);
    return { value, owner, scope };
  } catch {
    // Loading never got as far as giving it a value.
    return undefined;
  }
}

/** A method may need its object. @param {ReturnType<typeof find>} found @returns {Function | undefined} */
const bound = (found) => found?.value.bind(found.owner);

/** The functions of one loading of the reader's files. */
export class Subject {
  /** @param {Loaded[]} loaded The entry comes first. */
  constructor(loaded) {
    const findFunction = (/** @type {string} */ name) => find(loaded, [name], "function");
    this.parse = bound(findFunction("parse"));
    this.evaluate = this.parse && bound(findFunction("evaluate"));
    const compile = findFunction("compile");
    this.compile = bound(compile);
    this.evaluateCompiled = compile?.scope;
    this.entry = this.#entryOf(findFunction("run"), loaded[0].exports);
    // With no top scope yet, one binding still shows whether words are looked up.
    this.topScope = find(loaded, TOP_SCOPES, "object")?.value ?? { __proto__: null, true: true };
    this.runs = Boolean(this.entry ?? this.evaluate ?? this.compile);
  }

  /**
   * The function that runs a program's text: `run`, or else what the main file exports.
   * @param {ReturnType<typeof find>} run @param {any} exports @returns {Function | undefined}
   */
  #entryOf(run, exports) {
    const isFit = (/** @type {Function} */ entry) =>
      !this.evaluate || !UNFIT_RUN.test(String(entry));
    if (run && isFit(run.value)) return bound(run);
    const main = exports?.default ?? exports;
    const isRun = typeof main === "function" && !/^(parse|eval|compile)/i.test(main.name);
    return isRun && isFit(main) ? main : undefined;
  }

  /** What `Subject` in Rust reads, or else a `problem`. @param {import("./recorder.js").Recorder} recorder */
  report({ mishaps }) {
    const mishap = mishaps.find(({ isDefinition }) => isDefinition)?.message;
    if (this.runs || this.parse) return { runs: this.runs, parses: Boolean(this.parse), mishap };
    const lookedFor =
      "there is no function `run`, `parse` (alone or with `evaluate`) or `compile`, exported or at the top level";
    return { problem: lookedFor + (mishaps[0] ? `\nLoading threw ${mishaps[0].message}` : "") };
  }

  /** @param {string} program */
  run(program) {
    const { entry, parse, evaluate, compile } = this;
    if (entry) return entry(program);
    if (evaluate) return evaluate(parse?.(program), Object.create(this.topScope));
    if (!compile) throw { name: "Not written yet", message: "there is no `evaluate` or `run`" };
    const code = compile(parse && this.#compilesTrees() ? parse(program) : program);
    if (typeof code === "function") return code(Object.create(this.topScope));
    // The code may use helpers that stand beside the compiler.
    return this.evaluateCompiled?.(`(function () {${code?.code ?? code}\n})()`);
  }

  /** A compiler of texts throws when it is given a tree. */
  #compilesTrees() {
    /** @param {() => unknown} input */
    const takes = (input) => {
      try {
        return Boolean(this.compile?.(input()));
      } catch {
        return false;
      }
    };
    return takes(() => this.parse?.("1")) || !takes(() => "1");
  }
}

const ownGlobals = new Set(Reflect.ownKeys(globalThis));

/** Sloppy code leaves its variables in the global object, where the next loading would find them. */
export function forgetGlobals() {
  for (const name of Reflect.ownKeys(globalThis))
    if (!ownGlobals.has(name)) Reflect.deleteProperty(globalThis, name);
}
