// Node's own modules. `import` would load all that each can lead to, which slows every start.
import { createRequire } from "node:module";

export const require = createRequire(import.meta.url);

/** @type {typeof import("node:fs")} */
export const fs = require("node:fs");

/** A path from `src`. The CommonJS bundles lie as deep as this file. @param {string} name */
export const ownFile = (name) =>
  require("node:path").join(require("node:url").fileURLToPath(import.meta.url), "../..", name);

export const isWindows = process.platform === "win32";

/** Bun and Deno can compile, but they run programs differently, so there a real Node has to. */
export const isNode = !process.versions.bun && !process.versions.deno;

/** Those that end a program. @type {NodeJS.Signals[]} */
export const SIGNALS = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"];

/** The status of a process that Ctrl-C has ended on Windows. */
export const INTERRUPTED = 0xc000013a | 0;

/** The options for a worker whose stack fits the nesting limit. */
export const LARGE_STACK = { resourceLimits: { stackSizeMb: 128 } };
