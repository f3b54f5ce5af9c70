// The npm package's `run`.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, fixtures, importPackage, launchChromium, project, requireTool } from "./support.mjs";

const { run } = await importPackage("eggc");

function thrownBy(action) {
  try {
    action();
  } catch (thrown) {
    return thrown;
  }
  assert.fail("nothing was thrown");
}

const placeOf = ({ diagnostic: { file, line, column } }) => `${file}:${line}:${column}`;

test("it returns the program's value", () => {
  assert.equal(run("*(price, qty)", { scope: { price: 3, qty: 4 } }), 12);
  assert.deepEqual(run("do(define(p, array(1, 2)), element(p, 0), p)"), [1, 2]);
  assert.equal(run("fun(a, b, +(a, b))", { optimize: true })("a", 2), "a2");
  assert.equal(run("sqrt(PI)", { scope: Math }), Math.sqrt(Math.PI));
  assert.equal(run("1 + 2", { language: "seqalt" }), 3);
  const { node } = project({ "a.cjs": 'console.log(require("eggc").run("+(1, 2)"))' });
  assert.equal(node("a.cjs").stdout, "3\n");
});

test("a returned function takes whatever JavaScript gives it", () => {
  const text = "do(define(x, 1), fun(o, do(define(f, fun(set(x, 2))), if(o, +(o, x), f()))))";
  assert.equal(run(text)(0), 1);
  assert.equal(run(text)({ valueOf: () => 5 }), 6);
  assert.throws(() => run(text)(), { name: "TypeError", message: "Wrong number of arguments" });
});

test("the scope is not changed, and runs share nothing", () => {
  const globals = Object.getOwnPropertyNames(globalThis);
  const printed = [];
  const scope = Object.freeze({ n: 1, print: (value) => printed.push(value), "a-b?": 5 });
  for (let round = 0; round < 2; round++)
    run("do(set(n, +(n, a-b?)), print(n), define(m, 1), set(+, -))", { scope });
  assert.deepEqual(printed, [6, 6]);
  assert.throws(() => run("m"), ReferenceError);
  assert.throws(() => run("x", { scope: Object.create({ x: 1 }) }), ReferenceError);
  assert.equal(run("print", { scope }), scope.print);
  assert.deepEqual(Object.getOwnPropertyNames(globalThis), globals);
});

test("imports go into the script, and the scope reaches and outranks them", () => {
  const imports = [
    "eggc/extras",
    { specifier: "./twice.mjs", source: "export const twice = (n) => 2 * n;" },
    { specifier: "./lib.egg", source: "define(next, fun(%(+(n, 1), 10)))" },
  ];
  assert.equal(run("+(twice(next()), max)", { imports, scope: { n: 11, max: 100 } }), 104);
  assert.equal(run('#import "eggc/extras"\n%(7, 4)'), 3);
  const onlyNames = [{ specifier: "./a.mjs", names: ["a"] }];
  assert.equal(thrownBy(() => run("a", { imports: onlyNames })).diagnostic.code, "import");
});

test("an error has the diagnostic of eggc run", () => {
  const needsNoFile = (file) => !readFileSync(join(ROOT, file), "utf8").includes('#import "./');
  const files = fixtures("failures").filter(needsNoFile);
  assert.ok(files.length > 5);
  for (const filename of files) {
    const scope = filename.endsWith(".egg") ? { print: (value) => value } : {};
    const { diagnostic } = thrownBy(() =>
      run(readFileSync(join(ROOT, filename)), { filename, scope }),
    );
    const told = readFileSync(join(ROOT, filename.replace(/\w+$/, "stderr")), "utf8");
    assert.ok(told.includes(`${filename}:${diagnostic.line}:`), `${diagnostic.rendered}\n${told}`);
    assert.equal(diagnostic.rendered.split("\n")[0], told.split("\n")[0]);
  }
  const error = thrownBy(() => run("*(prise, 2)", { scope: { price: 1 }, filename: "f.egg" }));
  assert.ok(error instanceof ReferenceError && typeof error.stack === "string");
  assert.deepEqual([error.message, placeOf(error)], ["Undefined binding: prise", "f.egg:1:3"]);
  assert.match(error.diagnostic.help, /`price`/);
  assert.equal(placeOf(thrownBy(() => run("fun(f,\n  f())")(1))), "<code>:2:3");
  assert.ok(thrownBy(() => run("f(")) instanceof SyntaxError);
});

test("what the caller's function throws passes through", () => {
  const thrower = (thrown) => () => {
    throw thrown();
  };
  for (const f of [thrower(() => new TypeError("mine")), thrower(() => "text"), JSON.parse])
    assert.equal(thrownBy(() => run('f("{")', { scope: { f } })).diagnostic, undefined);
  const inner = () => run("nope", { filename: "inner.egg" });
  assert.equal(placeOf(thrownBy(() => run("f()", { scope: { f: inner } }))), "inner.egg:1:1");
});

test("wrong options are refused", () => {
  for (const options of [
    { price: 1 },
    { format: "esm" },
    { scope: new Map() },
    { scope: null },
    "egg",
  ])
    assert.throws(() => run("1", options), TypeError);
  assert.throws(() => run("1", { language: "seqalt", scope: { a: 1 } }), /scope/);
});

test("the manual's worker stops an endless loop", () => {
  const manual = readFileSync(join(ROOT, "docs/npm.md"), "utf8");
  const recipe = /```js\n([^`]*node:worker_threads[^`]*)```/.exec(manual)[1];
  const { status, stdout } = project({ "limit.mjs": recipe.replace("2000", "10000") }).node(
    "limit.mjs",
  );
  assert.deepEqual([status, stdout], [0, "3\nIt took too long.\n"]);
});

test("it works in a page from disk", async () => {
  const { path, write } = project({
    "main.js": `import { run } from "eggc";
      try { run("do(1,\\n nope)"); } catch (error) { document.title = run("*(a, 4)", { scope: { a: 3 } }) + " " + error.diagnostic.line; }`,
    "index.html": '<script src="bundle.js"></script>',
  });
  write(
    "bundle.js",
    requireTool("esbuild").buildSync({ entryPoints: [path("main.js")], bundle: true, write: false })
      .outputFiles[0].text,
  );
  const page = await (await launchChromium()).newPage();
  await page.goto(pathToFileURL(path("index.html")).href);
  assert.equal(await page.title(), "12 2");
});
