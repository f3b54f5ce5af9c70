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

const COUNTER = 'do(print("lib"), define(count, 0), define(tick, fun(set(count, +(count, 1)))))';

test("register shares an imported file's variables with Egg and with JavaScript", () => {
  const { node } = project({
    "lib/counter.egg": COUNTER,
    "a.egg":
      '#import "./lib/counter.egg"\ndefine(twice, fun(array(count, do(tick(), tick()), count)))',
    "b.egg": '#import "eggc/extras"\n#import "./lib/counter.egg"\ndefine(odd, fun(%(count, 2)))',
    "app.mjs": `import { twice } from "./a.egg"; import { odd } from "./b.egg";
      import { count, tick } from "./lib/counter.egg"; tick(); console.log(twice(), odd(), count);`,
  });
  const { stdout, stderr } = node("--import", "eggc/register", "app.mjs");
  assert.deepEqual([stdout, stderr], ["lib\n[ 1, 3, 3 ] 1 3\n", ""]);
});

test("register lets a file set another's variable, and tells if that one then runs twice", () => {
  const { node } = project({
    "counter.egg": COUNTER,
    "main.egg": '#import "./counter.egg"\ndo(set(count, 10), print(tick()))',
    "app.mjs": 'import "./main.egg"; import "./counter.egg";',
    "lost.egg": '\n#import "./gone.egg"\n1',
  });
  const run = (file) => node("--import", "eggc/register", file);
  const { stdout, stderr } = run("main.egg");
  assert.deepEqual([stdout, stderr], ["lib\n11\n", ""]);
  assert.match(run("app.mjs").stderr, /counter\.egg runs twice/);
  assert.match(run("lost.egg").stderr, /no such file\n.*lost\.egg:2:1/);
});

test("a text never makes the API read a file", () => {
  const { node } = project({
    "lib.egg": "define(x, 1)",
    "app.mjs": `import { compile } from "eggc";
      const text = '#import "./lib.egg"\\nprint(x)';
      try { compile(text, { filename: "main.egg", hasLoader: true }) } catch ({ message }) { console.log(message) }
      eval(compile(text, { imports: ["lib.egg"], format: "script" }).code);`,
  });
  assert.match(
    node("app.mjs").stdout,
    /^main\.egg:1:1: cannot import .* no file is read here\n1\n$/,
  );
});
