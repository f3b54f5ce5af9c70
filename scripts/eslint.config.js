// Paths are from the project's folder, where scripts/lint runs this.
import js from "@eslint/js";
import globals from "globals";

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
