// Finishes the JavaScript that scripts/package has copied to a folder. It makes the forms that are no
// ES modules, for `require` and for pages that are opened from disk, and gives the npm package its own
// copy of the runtime.
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";

const [stage, playground] = process.argv.slice(2);
const npm = join(stage, "packages/npm/src");
const runtime = join(stage, "src/runtime");

/** @param {string} entry @param {import("esbuild").BuildOptions} options */
function bundle(entry, options) {
  const settings = { entryPoints: [entry], absWorkingDir: stage, ...options };
  return buildSync({ ...settings, bundle: true, write: false }).outputFiles[0].text;
}

/** @param {string} entry @param {{ minify?: boolean }} [options] */
const classicScript = (entry, options) => bundle(entry, { format: "iife", ...options });

/** @param {string} file @param {unknown} value */
const writeModule = (file, value) =>
  writeFileSync(file, `export default ${JSON.stringify(value)};\n`);

/** browser-engine.js explains these letters. */
function writeWasmAsLetters() {
  const bytes = readFileSync(join(npm, "eggc.wasm"));
  const counts = Array(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byRank = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const spellings = counts.map((_, byte) => {
    const rank = byRank.indexOf(byte);
    return (rank >> 6 || "") + String.fromCharCode(63 + (rank & 63));
  });
  const letters = Array.from(bytes, (byte) => spellings[byte]).join("");
  writeModule(join(npm, "eggc.wasm.js"), { byRank, letters });
}

function writeCommonJs() {
  // Jest's jsdom has no such globals.
  const banner = `"use strict";
const { TextDecoder, TextEncoder } = require("node:util");
const ownUrl = require("node:url").pathToFileURL(__filename).href;`;
  const pluginFooter =
    "module.exports = Object.assign(module.exports.default, { default: module.exports.default });";
  const plugins = ["esbuild", "rollup", "vite", "webpack", "webpack-loader"];

  mkdirSync(join(npm, "commonjs"));
  for (const name of ["node", "register", ...plugins.map((plugin) => `plugins/${plugin}`)]) {
    const code = bundle(join(npm, `${name}.js`), {
      platform: "node",
      define: { "import.meta.url": "ownUrl" },
      banner: { js: banner },
      footer: { js: name.startsWith("plugins/") ? pluginFooter : "" },
    });
    writeFileSync(join(npm, "commonjs", `${basename(name)}.cjs`), code);
  }
}

/** The static playground is the server's page with another compiler.js. */
function writePlayground() {
  const page = join(stage, "src/tools/playground/page");
  const ownFiles = join(stage, "packages/playground");
  writeFileSync(
    join(page, "compiler.js"),
    'export * from "../../../../packages/playground/compiler.js";',
  );
  writeModule(join(ownFiles, "workers.js"), {
    compiler: classicScript(join(ownFiles, "compiler-worker.js")),
    runtime: classicScript(join(runtime, "browser/worker.js")),
  });
  writeFileSync(
    join(playground, "main.js"),
    classicScript(join(page, "main.js"), { minify: true }),
  );
  const html = readFileSync(join(page, "index.html"), "utf8");
  writeFileSync(join(playground, "index.html"), html.replace('type="module"', "defer"));
  cpSync(join(page, "style.css"), join(playground, "style.css"));
}

/** A package can import nothing from outside its folder. In it, the runtime lies two levels nearer. */
function moveRuntimeIntoPackage() {
  for (const name of readdirSync(npm, { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".js")) continue;
    const text = readFileSync(join(npm, name), "utf8");
    writeFileSync(join(npm, name), text.replaceAll("../../src/runtime/", "src/runtime/"));
  }
  cpSync(runtime, join(npm, "runtime"), {
    recursive: true,
    filter: (file) => !file.endsWith(".rs"),
  });
}

writeWasmAsLetters();
writeFileSync(join(npm, "script-tags.js"), classicScript(join(npm, "script-tags.js")));
writeCommonJs();
writePlayground();
moveRuntimeIntoPackage();
