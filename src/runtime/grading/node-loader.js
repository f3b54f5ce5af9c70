// Loads a reader's files under Node, with those that they import or require. Node's own loaders keep a
// module for good, and would neither show its top-level names nor go on after it throws.
import { realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import vm from "node:vm";
import { placingSyntaxError, urlOf } from "./places.js";

const { Error, Map, Object, WeakMap } = globalThis;

/**
 * @typedef {import("./loading.js").File} File
 * @typedef {import("./loading.js").Loading} Loading
 */

const ENDINGS = ["", ".js", ".mjs", ".cjs", ".json", "/index.js"];

/** The reader's code may change the current folder. */
const FOLDER = process.cwd();

/** @param {string} path */
const nameOf = (path) => (relative(FOLDER, path).startsWith("..") ? path : relative(FOLDER, path));

/** @param {File} file */
const pathOf = ({ name }) => resolve(FOLDER, name);

/** The reader's own file that a specifier names, as a bundler would find it. @param {string} specifier @param {string} from */
function ownFile(specifier, from) {
  if (!/^(\.|\/|file:|\w:\\)/.test(specifier)) return undefined;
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

export class NodeLoader {
  /** A file that eggc has yet to prepare. Until it has, no answer counts. @type {{ path: string, name: string } | undefined} */
  wanted;
  /** By their real paths. @type {Map<string, File>} */
  #files = new Map();
  /** The ES modules of each loading, by name. @type {WeakMap<Loading, Map<string, vm.Module>>} */
  #modules = new WeakMap();

  /** @param {File[]} files */
  constructor(files) {
    for (const file of files) this.#files.set(realpathSync(pathOf(file)), file);
  }

  /** Runs one of the files that the reader has named, unless another has loaded it. @param {File} file @param {Loading} loading */
  async load(file, loading) {
    if (loading.files.has(file.name)) return;
    if (file.kind === "module") await this.#evaluate(this.#parse(file, loading), loading);
    else this.#run(file, file.kind === "script", loading);
  }

  /** @param {string} specifier @param {File} importer */
  #find(specifier, importer) {
    const path = ownFile(specifier, this.#realPathOf(importer));
    if (!path) return undefined;
    const file = this.#files.get(path);
    if (file) return file;
    this.wanted ??= { path, name: nameOf(path) };
    throw new Error(`${path} is not prepared`);
  }

  /** Our own chapter has none. @param {File} file */
  #realPathOf(file) {
    return [...this.#files].find(([, known]) => known === file)?.[0] ?? pathOf(file);
  }

  /** @param {File} file @param {boolean} isScript @param {Loading} loading */
  #run(file, isScript, loading) {
    const path = this.#realPathOf(file);
    const require = Object.assign(
      (/** @type {string} */ specifier) => this.#require(specifier, file, loading),
      createRequire(path),
      { main: undefined },
    );
    if (isScript) loading.runScript(file, require, [path, dirname(path)]);
    else loading.runCommonJs(file, require, [path, dirname(path)]);
  }

  /** @param {string} specifier @param {File} importer @param {Loading} loading */
  #require(specifier, importer, loading) {
    const file = this.#find(specifier, importer);
    if (!file || file.kind === "module")
      return createRequire(this.#realPathOf(importer))(specifier);
    if (!loading.files.has(file.name)) this.#run(file, false, loading);
    return loading.files.get(file.name)?.exports ?? {};
  }

  /** @param {vm.Module} module @param {Loading} loading */
  async #evaluate(module, loading) {
    const link = (/** @type {string} */ specifier, /** @type {vm.Module} */ { identifier }) => {
      const importer = [...this.#files.values()].find(({ name }) => urlOf(name) === identifier);
      return this.#module(specifier, /** @type {File} */ (importer), loading);
    };
    if (module.status === "unlinked") await module.link(link);
    await module.evaluate();
    return module;
  }

  /** @param {string} specifier @param {File} importer @param {Loading} loading @returns {Promise<vm.Module>} */
  async #module(specifier, importer, loading) {
    const file = this.#find(specifier, importer);
    if (file?.kind === "module")
      return this.#modules.get(loading)?.get(file.name) ?? this.#parse(file, loading);
    const exports =
      file || isBuiltin(specifier) || specifier.endsWith(".json")
        ? withDefault(this.#require(specifier, importer, loading))
        : await import(pathToFileURL(this.#findPackage(specifier, importer)).href);
    return new vm.SyntheticModule(Object.keys(exports), function () {
      for (const name of Object.keys(exports)) this.setExport(name, exports[name]);
    });
  }

  /** @param {string} specifier @param {File} importer */
  #findPackage(specifier, importer) {
    try {
      return createRequire(this.#realPathOf(importer)).resolve(specifier);
    } catch {
      throw new Error(`Cannot find module '${specifier}', which ${importer.name} imports`);
    }
  }

  /** @param {File} file @param {Loading} loading */
  #parse(file, loading) {
    const path = this.#realPathOf(file);
    const place = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    /** @type {vm.SourceTextModuleOptions} */
    const options = {
      identifier: urlOf(file.name),
      initializeImportMeta: (meta) => Object.assign(meta, place),
      importModuleDynamically: /** @type {any} */ (
        async (/** @type {string} */ specifier) =>
          this.#evaluate(await this.#module(specifier, file, loading), loading)
      ),
    };
    const parse = (code = file.code) => new vm.SourceTextModule(code, options);
    // It is added first, so that an error can be placed in it.
    loading.add(file, () => module.namespace);
    const module = placingSyntaxError(parse, file, parse);
    if (!this.#modules.has(loading)) this.#modules.set(loading, new Map());
    this.#modules.get(loading)?.set(file.name, module);
    return module;
  }
}

/** What `import` makes of a CommonJS module. @param {any} exports */
function withDefault(exports) {
  return { ...exports, default: exports };
}
