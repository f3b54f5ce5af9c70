// Paths are from the project's folder, where scripts/lint runs this.
import js from "@eslint/js";
import globals from "globals";

const REPLACEABLE = Object.keys(globals.builtin)
  .filter((name) => !["globalThis", "undefined", "NaN", "Infinity"].includes(name))
  .map((name) => ({ name, message: "Take it from `globalThis` at the top of the file." }));

export default [
  // Compiled output and benchmark twins.
  { ignores: ["target/", "fixtures/**/*.js", "fixtures/bench/"] },
  js.configs.recommended,
  { languageOptions: { globals: { console: "readonly" } } },
  {
    files: [
      "src/runtime/{browser,grading}/*.js",
      "src/tools/playground/page/*.js",
      "fixtures/examples/*/*.mjs",
      "tests/web/*.mjs",
      "tests/platforms/firefox.test.mjs",
      "packages/playground/*.js",
      "packages/npm/src/{engine,browser-engine,script-tags}.js",
    ],
    languageOptions: { globals: globals.browser },
  },
  {
    // `src/runtime/grading/globals.js` says why.
    files: ["src/runtime/grading/*.js", "src/runtime/**/{reader,format,inspect}.js"],
    ignores: ["src/runtime/grading/chapter.js"],
    rules: { "no-restricted-globals": ["error", ...REPLACEABLE] },
  },
  { files: ["src/runtime/grading/chapter.js"], languageOptions: { sourceType: "script" } },
  {
    files: [
      "src/runtime/grading/node-loader.js",
      "src/runtime/node/**/*.js",
      "scripts/**/*.js",
      "packages/{npm,vscode}/**/*.js",
      "tests/*/*.mjs",
    ],
    languageOptions: { globals: globals.nodeBuiltin },
  },
];
