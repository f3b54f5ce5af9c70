// `node --import eggc/register` lets Node import and run `.egg` files.
import Module from "node:module";

process.setSourceMapsEnabled(true);

// Newer versions of Node prefer hooks that run on the main thread.
const { registerHooks } = /** @type {{ registerHooks?: (hooks: object) => void }} */ (Module);
if (registerHooks) registerHooks({ load: (await import("./hooks.js")).load });
else Module.register("./hooks.js", import.meta.url);
