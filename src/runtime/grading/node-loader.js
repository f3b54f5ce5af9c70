// Loads a reader's files afresh, with those that they import or require. Node's own loaders keep a
// module for good, and would neither show its top-level names nor go on after it throws.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import vm from "node:vm";
import { asScript } from "./statements.js";
import { REQUIRES_OWN_FILE, Unit, coreFirst, decode } from "./units.js";

/** @typedef {import("./subject.js").Loaded} Loaded */

const ENDINGS = ["", ".js", ".mjs", ".cjs", ".json", "/index.js"];
const WRAPPER = ["exports", "require", "module", "__filename", "__dirname", "$eggc"];

/** @param {string} path */
const nameOf = (path) => (relative(".", path).startsWith("..") ? path : relative(".", path));

/** @param {string} path */
const read = (path) => ({ path, name: nameOf(path), text: decode(readFileSync(path)) });

/** The reader's own file that a specifier names, as a bundler would find it. @param {string} specifier @param {string} from */
function ownFile(specifier, from) {
  if (!/^(\.|\/|file:)/.test(specifier)) return undefined;
  const path = specifier.startsWith("file:")
    ? fileURLToPath(specifier)
    : resolve(dirname(from), specifier);
  const found = ENDINGS.map((ending) => path + ending).find((file) => {
    try {
      return statSync(file).isFile();
    } catch {
      return false;
    }
  });
  return found && !found.endsWith(".json") ? realpathSync(found) : undefined;
}

export class Loader {
  /** By path. @type {Map<string, Unit & { body?: Function }>} */
  #units = new Map();
  /** Of the present loading, by path. @type {Map<string, Loaded & { module?: vm.Module }>} */
  #loaded = new Map();
  #recorder;
  #entries;

  /** @param {string[]} paths @param {import("./recorder.js").Recorder} recorder */
  constructor(paths, recorder) {
    this.#recorder = recorder;
    const files = [...new Set(paths.map((path) => realpathSync(path)))].map(read);
    const [core, ...others] = /** @type {typeof files} */ (coreFirst(files));
    // Among modules, a file that has no ties to any other must mean the globals of the first.
    const isTied = (/** @type {typeof core} */ file) =>
      REQUIRES_OWN_FILE.test(file.text) || new Unit([file], "").isModule;
    const hasModules = others.length > 0 && files.some(isTied);
    const modules = others.filter(
      (file) => hasModules && (isTied(file) || /\bexports\b/.test(file.text)),
    );
    this.#add(core.path, [core, ...others.filter((file) => !modules.includes(file))]);
    this.#entries = files
      .filter((file) => file === core || modules.includes(file))
      .map(({ path }) => path);
  }

  /** The files that were named come first. */
  async load() {
    this.#loaded.clear();
    for (const path of this.#entries) await this.#import(path, path);
    const paths = new Set([...this.#entries, ...this.#loaded.keys()]);
    return [...paths].flatMap((path) => this.#loaded.get(path) ?? []);
  }

  /** @param {string} path @param {import("./units.js").File[]} files */
  #add(path, files) {
    const unit = new Unit(files, path);
    unit.isModule ||= path.endsWith(".mjs") || /\bimport\.meta\b/.test(files[0].text);
    this.#units.set(path, unit);
    this.#recorder.units.push(unit);
    return unit;
  }

  /** @param {string} path @returns {Unit & { body?: Function }} */
  #unit(path) {
    return this.#units.get(path) ?? this.#add(path, [read(path)]);
  }

  /** Registers a unit that is about to run, and gives its `$eggc`. @param {string} path @param {any} loaded */
  #hooks(path, loaded) {
    this.#loaded.set(path, loaded);
    return this.#recorder.hooks(loaded);
  }

  /** @param {string} specifier @param {string} from */
  #require(specifier, from) {
    const path = specifier === from ? from : ownFile(specifier, from);
    if (!path || this.#unit(path).isModule) return createRequire(from)(specifier);
    if (!this.#loaded.has(path)) {
      const [unit, module] = [this.#unit(path), { exports: {}, scopes: [] }];
      const require = Object.assign(
        (/** @type {string} */ name) => this.#require(name, path),
        createRequire(path),
        { main: undefined },
      );
      unit.body ??= vm.compileFunction(unit.code, WRAPPER, { filename: path });
      const args = [
        module.exports,
        require,
        module,
        path,
        dirname(path),
        this.#hooks(path, module),
      ];
      unit.body.apply(module.exports, args);
    }
    return this.#loaded.get(path)?.exports;
  }

  /** @param {string} specifier @param {string} from */
  async #import(specifier, from) {
    const module = await this.#module(specifier, from);
    if (module.status === "unlinked")
      await module.link((name, importer) => this.#module(name, importer.identifier));
    await module.evaluate();
    return module;
  }

  /** @param {string} specifier @param {string} from @returns {Promise<vm.Module>} */
  async #module(specifier, from) {
    const path = specifier === from ? from : ownFile(specifier, from);
    if (path && this.#unit(path).isModule)
      return this.#loaded.get(path)?.module ?? this.#parse(path);
    const exports =
      path || isBuiltin(specifier) || specifier.endsWith(".json")
        ? withDefault(this.#require(specifier, from))
        : await import(pathToFileURL(this.#findPackage(specifier, from)).href);
    return new vm.SyntheticModule(Object.keys(exports), function () {
      for (const name of Object.keys(exports)) this.setExport(name, exports[name]);
    });
  }

  /** @param {string} specifier @param {string} from */
  #findPackage(specifier, from) {
    try {
      return createRequire(from).resolve(specifier);
    } catch {
      throw new Error(`Cannot find module '${specifier}', which ${nameOf(from)} imports`);
    }
  }

  /** @param {string} path */
  #parse(path) {
    const { code, parts } = this.#unit(path);
    // Node tells no place for a module's syntax error, but does for a script's.
    if (parts.some((part) => part.brokenLine))
      new vm.Script(`async () => {${asScript(code)}}`, { filename: path });
    const module = new vm.SourceTextModule(`const $eggc = import.meta.hooks;${code}`, {
      identifier: path,
      initializeImportMeta: (meta) =>
        Object.assign(meta, {
          hooks,
          url: pathToFileURL(path).href,
          filename: path,
          dirname: dirname(path),
        }),
      importModuleDynamically: /** @type {any} */ (
        (/** @type {string} */ name) => this.#import(name, path)
      ),
    });
    const hooks = this.#hooks(path, {
      module,
      scopes: [],
      get exports() {
        return module.namespace;
      },
    });
    return module;
  }
}

/** What `import` makes of a CommonJS module. @param {any} exports */
function withDefault(exports) {
  return { ...exports, default: exports };
}
