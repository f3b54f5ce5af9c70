// The ways in which Node loads the package. scripts/test-platforms runs these on other versions too.
import assert from "node:assert/strict";
import { test } from "node:test";
import { nested, project } from "./support.mjs";

for (const flag of ["--import", "-r"]) {
  test(`${flag} eggc/register imports and runs Egg, with traces at Egg positions`, () => {
    const { node } = project({
      "lib #1.egg": "define(odd?, fun(n, ==(n, 1)))",
      "app.mjs": 'import { "odd?" as isOdd } from "./lib%20%231.egg"; console.log(isOdd(1))',
      "main.egg": "do(define(f, fun(n,\n  +(n, oops))),\n print(1), f(1))",
      "bad.egg": "f(1 2)",
      "deep.egg": `do(define(f, fun(x, x)), print(${nested(4000)}))`,
      "path.egg": "print(sep)",
    });
    const run = (file) => node(flag, "eggc/register", file);
    assert.equal(run("app.mjs").stdout, "true\n");
    assert.match(run("main.egg").stderr, /at f \(.*main\.egg:2:8\)\n.*main\.egg:3:12/);
    assert.match(run("bad.egg").stderr, /bad\.egg:1:5/);
    assert.equal(run("deep.egg").stdout, "0\n");
    process.env.EGGC_IMPORTS = "node:path";
    const hosted = run("path.egg");
    delete process.env.EGGC_IMPORTS;
    assert.deepEqual([hosted.stdout, hosted.stderr], ["/\n", ""]);
  });
}

test("EGGC_IMPORTS takes the extras, and Egg, which runs once however it is reached", () => {
  const { node } = project({
    "lib.egg": 'do(print("lib"), define(odd?, fun(n, ==(%(n, 2), 1))))',
    "a.egg": "print(odd?(3))",
    "b.egg": "print(odd?(floor(/(9, 2))))",
    "app.mjs": 'import "./a.egg"; import "./b.egg"; import "./lib.egg";',
  });
  process.env.EGGC_IMPORTS = "eggc/extras,lib.egg";
  const { stdout, stderr } = node("--import", "eggc/register", "app.mjs");
  delete process.env.EGGC_IMPORTS;
  assert.deepEqual([stdout, stderr], ["lib\ntrue\nfalse\n", ""]);
});

test("register leaves other modules' require alone", () => {
  const { node } = project({
    "app.mjs": 'import "./other.cjs"',
    "other.cjs": "console.log(typeof require.cache, typeof require.extensions)",
  });
  assert.equal(node("--import", "eggc/register", "app.mjs").stdout, "object object\n");
});

test("Egg can be required wherever an ES module can", () => {
  const { node } = project({
    "a.egg": "define(answer, 42)",
    "app.cjs": `try { console.log(require("./a.egg").answer) } catch ({ message }) {
      console.log(!process.features.require_module && /import but not require/.test(message) && 42) }`,
  });
  assert.equal(node("-r", "eggc/register", "app.cjs").stdout, "42\n");
});

test("require gives the API, and each plug-in as a function", () => {
  const { node } = project({
    "app.cjs": `console.log(require("eggc").compile("EOL", { imports: ["node:os"] }).code.split("\\n")[0]);
      for (const name of ["esbuild", "rollup", "vite", "webpack"]) {
        const egg = require("eggc/" + name);
        console.log(typeof egg(), egg.default === egg);
      }`,
  });
  const { stdout, stderr } = node("app.cjs");
  assert.deepEqual(
    [stdout, stderr],
    [`import { EOL as hostEOL } from "node:os";\n${"object true\n".repeat(4)}`, ""],
  );
});
