// Node's own modules. `import` would load all that each can lead to, which slows every start.
import { createRequire } from "node:module";

export const require = createRequire(import.meta.url);

/** @type {typeof import("node:fs")} */
export const fs = require("node:fs");

/** A path from `src`. The CommonJS bundles lie as deep as this file. @param {string} name */
export const ownFile = (name) =>
  require("node:path").join(require("node:url").fileURLToPath(import.meta.url), "../..", name);

export const isWindows = process.platform === "win32";

/** The options for a worker whose stack fits the nesting limit. */
export const LARGE_STACK = { resourceLimits: { stackSizeMb: 128 } };
