// Bundles the JavaScript that scripts/package has gathered in a folder, for those who cannot load it
// as ES modules: `require`, and pages that are opened from disk.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";

const [npm, page, playground] = process.argv.slice(2);

/** @param {string} entry @param {import("esbuild").BuildOptions} options */
function bundle(entry, options) {
  const settings = { entryPoints: [entry], absWorkingDir: join(entry, ".."), ...options };
  return buildSync({ ...settings, bundle: true, write: false }).outputFiles[0].text;
}

/** @param {string} entry */
const classicScript = (entry) => bundle(entry, { format: "iife" });

/** @param {string} file @param {unknown} value */
const writeModule = (file, value) =>
  writeFileSync(file, `export default ${JSON.stringify(value)};\n`);

// browser-engine.js explains these letters.
const letters = Array.from(
  readFileSync(join(npm, "eggc.wasm")),
  (byte) => (byte >> 6 || "") + String.fromCharCode(63 + (byte & 63)),
).join("");
for (const folder of [npm, page]) writeModule(join(folder, "eggc.wasm.js"), letters);

writeFileSync(join(npm, "script-tags.js"), classicScript(join(npm, "script-tags.js")));

const plugins = ["esbuild", "rollup", "vite", "webpack", "webpack-loader"];
for (const name of ["node", "register", ...plugins.map((plugin) => `plugins/${plugin}`)]) {
  // Jest's jsdom has no such globals.
  const banner = `const { TextDecoder, TextEncoder } = require("node:util");
const ownUrl = require("node:url").pathToFileURL(__filename).href;`;
  const footer = name.startsWith("plugins/")
    ? "module.exports = Object.assign(module.exports.default, { default: module.exports.default });"
    : "";
  const code = bundle(join(npm, `${name}.js`), {
    platform: "node",
    define: { "import.meta.url": "ownUrl" },
    banner: { js: `"use strict";\n${banner}` },
    footer: { js: footer },
  });
  writeFileSync(join(npm, "commonjs", `${basename(name)}.cjs`), code);
}

const workers = ["compiler-worker", "grader", "worker"];
const scripts = workers.map((name) => [name, classicScript(join(page, `${name}.js`))]);
writeModule(join(page, "workers.js"), Object.fromEntries(scripts));
writeFileSync(join(playground, "main.js"), classicScript(join(page, "main.js")));
const html = readFileSync(join(page, "index.html"), "utf8");
writeFileSync(join(playground, "index.html"), html.replace('type="module"', "defer"));
