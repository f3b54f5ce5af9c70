// The npm package, as installed from its tarball.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  EGGC,
  INSTALLED,
  ROOT,
  eggc,
  fixtures,
  importPackage,
  launchChromium,
  project,
  requireTool,
  scratchFolder,
  serveFolder,
} from "./support.mjs";

const { compile, format, syntaxTree } = await importPackage("eggc");
const browser = await launchChromium();
const address = await serveFolder(INSTALLED);
const urlOf = (path) => address + path.slice(INSTALLED.length);
const nested = (depth) => `${"f(".repeat(depth)}0${")".repeat(depth)}`;

function diagnosticOf(action) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof Error);
    return error.diagnostic;
  }
}

test("every golden program compiles to the native bytes", () => {
  const files = ["egg", "seqalt", "examples", "bench"].flatMap(fixtures);
  assert.ok(files.length > 200);
  for (const [flags, options] of [
    [[], {}],
    [["--minify"], { minify: true }],
  ]) {
    const built = scratchFolder();
    const args = ["build", ...files, "--out-dir", built, "--message-format", "json", ...flags];
    const egg = spawnSync(
      EGGC,
      args.filter((arg) => !arg.endsWith(".seqalt")),
      { cwd: ROOT, encoding: "utf8" },
    );
    for (const file of files) {
      const run = () => compile(readFileSync(join(ROOT, file)), { filename: file, ...options });
      const error = diagnosticOf(run);
      if (error)
        assert.ok(file.endsWith(".seqalt") || egg.stderr.includes(JSON.stringify(error)), file);
      else if (file.endsWith(".seqalt"))
        assert.equal(run().code, eggc("build", file, ...flags), file);
      else
        assert.equal(run().code, readFileSync(join(built, file.slice(9, -3) + "js"), "utf8"), file);
    }
  }
});

test("options, maps, warnings and trees", () => {
  const imports = [{ specifier: "./h.js", source: "export const h = 1" }, "node:path"];
  const { code, map, warnings } = compile("# Hi.\n+(h, +(sep, x))", {
    filename: "a.egg",
    imports,
    comments: true,
    sourceMap: true,
  });
  assert.match(code, /import \{ h \} from "\.\/h\.js"[^]*"node:path"[^]*\/\/ Hi\./);
  assert.deepEqual([map.version, map.sources, warnings[0].code], [3, ["a.egg"], "undefined-name"]);
  assert.equal(compile("1").map, null);
  assert.match(compile("@print(1)", { language: "seqalt", format: "html" }).code, /^<!doctype/);
  assert.equal(format("f( 1 ,2 )\r\n", { width: 6 }), "f(1,\r\n  2)\r\n");
  assert.deepEqual(syntaxTree("f(1)"), JSON.parse(eggc("ast", "-e", "f(1)")));
});

test("bad input gets a diagnostic, and the next call works", () => {
  assert.equal(diagnosticOf(() => compile("f(1 2)")).column, 5);
  assert.equal(diagnosticOf(() => compile('"\ud800"')).code, "encoding");
  assert.throws(() => compile("1", { format: "wasm" }), /expected script, esm or html/);
  assert.throws(() => compile(undefined), /must be a string/);
  for (const depth of [4990, 6000, 1e6]) {
    assert.equal(diagnosticOf(() => compile(nested(depth)))?.code, "limit");
    assert.match(compile("print(1)").code, /console\.log\(1\)/);
  }
});

test("memory stays level over 10,000 compiles", () => {
  const { node } = project({
    "a.mjs": `import { compile } from "eggc";
      const round = (count) => {
        for (let n = 0; n < count; n++)
          try { compile(\`do(define(a-long-name-\${n}, fun(x, x)), print(+, oops\${n}\${n % 2 ? "))" : ""}\`, { sourceMap: true }) } catch {}
        gc();
        return process.memoryUsage().external - process.memoryUsage().arrayBuffers;
      };
      const before = round(1000);
      console.log(before > 1e7, round(10000) - before < 3e5);`,
  });
  assert.equal(node("--expose-gc", "a.mjs").stdout, "true true\n");
});

test("register imports and runs Egg, with traces at Egg positions", () => {
  const { node, folder } = project({
    "lib #1.egg": "define(odd?, fun(n, ==(n, 1)))",
    "app.mjs": 'import { "odd?" as isOdd } from "./lib%20%231.egg"; console.log(isOdd(1))',
    "main.egg": "do(define(f, fun(n,\n  +(n, oops))),\n print(1), f(1))",
    "bad.egg": "f(1 2)",
    "deep.egg": `do(define(f, fun(x, x)), print(${nested(4000)}))`,
    "path.egg": "print(sep)",
  });
  const run = (file) => node("--import", "eggc/register", file);
  assert.equal(run("app.mjs").stdout, "true\n");
  assert.match(run("main.egg").stderr, /at f \(.*main\.egg:2:8\)\n.*main\.egg:3:12/);
  assert.match(run("bad.egg").stderr, /bad\.egg:1:5/);
  assert.equal(run("deep.egg").stdout, "0\n");
  const env = { ...process.env, EGGC_IMPORTS: "node:path" };
  assert.equal(
    String(
      spawnSync("node", ["--import", "eggc/register", "path.egg"], { cwd: folder, env }).stdout,
    ),
    "/\n",
  );
});

test("the types describe the functions and Egg imports", () => {
  const { node } = project({
    "a.mts": `import { compile, type Diagnostic } from "eggc";
      import egg from "eggc/vite";
      import value, { anything } from "./a.egg";
      const warnings: Diagnostic[] = compile("1", { format: "esm" }).warnings;
      // @ts-expect-error
      compile("1", { format: "wasm" });
      console.log(egg({ imports: ["h.js"] }), value, anything, warnings);`,
  });
  const tsc = node(
    requireTool.resolve("typescript/bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--types",
    "eggc/modules",
    "a.mts",
  );
  assert.deepEqual([tsc.status, tsc.stdout], [0, ""]);
});

test("it works in a page and in a worker", async () => {
  const use = `import("${address}/node_modules/eggc/src/browser.js").then(({ compile }) => {
    try { compile(${JSON.stringify(nested(4990))}) } catch (error) { return error.diagnostic.code + compile("print(1)").code }
  })`;
  const { path } = project({ "index.html": "", "worker.js": `postMessage(await ${use})` });
  const page = await browser.newPage();
  await page.goto(urlOf(path("index.html")));
  const expected = "limit" + eggc("build", "-e", "print(1)");
  assert.equal(await page.evaluate(use), expected);
  const inWorker =
    'new Promise((done) => new Worker("worker.js", { type: "module" }).onmessage = ({ data }) => done(data))';
  assert.equal(await page.evaluate(inWorker), expected);
});

for (const type of ["", 'type="module"']) {
  test(`script tags run in document order ${type}`, async () => {
    const { path } = project({
      "two.egg": 'print("é")',
      "index.html": `<script ${type} src="../node_modules/eggc/src/script-tags.js"></script>
        <script type="text/egg">print(1)</script><script type="text/egg" src="two.egg"></script>
        <script type="text/egg">f(1 2)</script><script type="text/egg" src="gone.egg"></script>
        <script type="text/egg">print("end")</script>`,
    });
    const page = await browser.newPage();
    const events = [];
    page.on("console", (message) => message.type() === "log" && events.push(message.text()));
    page.on("pageerror", ({ message }) => events.push(/inline-3.egg:1:5|404/.exec(message)?.[0]));
    const ended = page.waitForEvent("console", (message) => message.text() === "end");
    await page.goto(urlOf(path("index.html")));
    await ended;
    assert.deepEqual(events, ["1", "é", "inline-3.egg:1:5", "404", "end"]);
  });
}
