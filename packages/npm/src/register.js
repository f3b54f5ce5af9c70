// `node --import eggc/register`, or `-r`, lets Node import and run `.egg` files.
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { compileFile, load } from "./hooks.js";
import { ownFile, require } from "./system/builtins.js";

/** Before this version, hooks on the main thread may change what other modules' `require` can do. */
const HAS_SOUND_HOOKS = Number.parseInt(process.versions.node) >= 26;

process.setSourceMapsEnabled(true);

if (HAS_SOUND_HOOKS) {
  Reflect.get(Module, "registerHooks")({ load });
} else {
  Module.register(pathToFileURL(ownFile("hooks.js")));
  // `require` asks no such hook, and with `-r` it is what loads the main file.
  require.extensions[".egg"] = (/** @type {any} */ module, file) => {
    const url = pathToFileURL(file).href;
    if (module.id === ".") import(url);
    else if (process.features.require_module) module._compile(compileFile(url), file, "module");
    else throw new Error(`${file} is an ES module, which this Node can import but not require`);
  };
}
