// The npm package, as installed from its tarball.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import {
  EGGC,
  INSTALLED,
  ROOT,
  eggc,
  fixtures,
  importPackage,
  launchChromium,
  nested,
  project,
  requireTool,
  scratchFolder,
  serveFolder,
} from "./support.mjs";

const { compile, format, syntaxTree } = await importPackage("eggc");
const browser = await launchChromium();
const address = await serveFolder(INSTALLED);
const urlOf = (path) => address + path.slice(INSTALLED.length);

function diagnosticOf(action) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof Error);
    return error.diagnostic;
  }
}

test("every golden program compiles to the native bytes", () => {
  const needsNoFile = (file) => !/^#import "\./m.test(readFileSync(join(ROOT, file), "utf8"));
  const files = ["egg", "seqalt", "examples", "bench"].flatMap(fixtures).filter(needsNoFile);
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
  assert.equal(
    compile("define(a?, 1)", { explain: true }).code,
    eggc("build", "--explain", "-e", "define(a?, 1)"),
  );
  assert.match(compile("@print(1)", { language: "seqalt", format: "html" }).code, /^<!doctype/);
  assert.equal(format("f( 1 ,2 )\r\n", { width: 6 }), "f(1,\r\n  2)\r\n");
  assert.deepEqual(syntaxTree("f(1)"), JSON.parse(eggc("ast", "-e", "f(1)")));
});

test("imports may be the extras or Egg, and a script may have them", () => {
  const imports = [
    "eggc/extras",
    { specifier: "./h.js", source: "export const seven = 7" },
    { specifier: "./lib.egg", source: "define(rest, fun(n, %(seven, n)))" },
  ];
  const { code, map } = compile("print(rest(4))", { imports, format: "script", sourceMap: true });
  const printed = [];
  new Function("console", code)({ log: (value) => printed.push(value) });
  assert.deepEqual([printed, map.sources.length], [[3], 2]);
  const broken = [{ specifier: "./lib.egg", source: "\nf(1 2)" }];
  const { file, line } = diagnosticOf(() => compile("1", { imports: broken }));
  assert.deepEqual([file, line], ["./lib.egg", 2]);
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
      let memory;
      WebAssembly.Instance = class extends WebAssembly.Instance {
        constructor(...args) { super(...args); memory = this.exports.memory }
      };
      const round = (count) => {
        for (let n = 0; n < count; n++)
          try { compile(\`do(define(a-long-name-\${n}, fun(x, x)), print(+, oops\${n}\${n % 2 ? "))" : ""}\`, { sourceMap: true }) } catch {}
        return memory.buffer.byteLength;
      };
      const before = round(1000);
      console.log(round(10000) - before);`,
  });
  // The compiler's memory grows by pages of 64 kB.
  assert.ok(Number.parseInt(node("a.mjs").stdout) <= 2 * 65536);
});

test("bytes may come from another realm", () => {
  assert.equal(
    compile(runInNewContext("Uint8Array.of(49)"), { format: "esm" }).code,
    "export default 1;\n",
  );
});

test("only an exhausted stack is told as the nesting limit", () => {
  const { node } = project({
    "a.mjs": `import { compile } from "eggc"; compile("do(" + "print(1),".repeat(3e5) + "1)")`,
  });
  assert.match(
    node("--wasm-max-mem-pages=700", "a.mjs").stderr,
    /Error: eggc has run out of memory/,
  );
});

for (const [resolution, module, file] of [
  ["nodenext", "nodenext", "a.mts"],
  ["node16", "node16", "a.cts"],
  ["node10", "commonjs", "a.ts"],
]) {
  test(`the types describe the functions and Egg imports under ${resolution}`, () => {
    const { node } = project({
      [file]: `import { compile, type Diagnostic } from "eggc";
        import egg, { type PluginOptions } from "eggc/vite";
        import value, { anything } from "./a.egg";
        const warnings: Diagnostic[] = compile("1", { format: "esm" }).warnings;
        const options: PluginOptions = { imports: ["h.js"] };
        // @ts-expect-error
        compile("1", { format: "wasm" });
        // @ts-expect-error
        egg({ imports: 1 });
        [egg(options), value, anything, warnings];`,
    });
    const flags = `--noEmit --strict --lib es5 --types eggc/modules --module ${module} --moduleResolution ${resolution}`;
    const tsc = node(requireTool.resolve("typescript/bin/tsc"), ...flags.split(" "), file);
    assert.deepEqual([tsc.status, tsc.stdout], [0, ""]);
  });
}

test("a plain bundle of the API works on a page from disk", async () => {
  const { path } = project({
    "main.js": `import { compile } from "eggc";
      document.title = compile(Uint8Array.of(255, 254, 55, 0), { format: "esm" }).code;`,
    "index.html": '<script src="bundle.js"></script>',
  });
  requireTool("esbuild").buildSync({
    entryPoints: [path("main.js")],
    bundle: true,
    outfile: path("bundle.js"),
  });
  const page = await browser.newPage();
  await page.goto(pathToFileURL(path("index.html")).href);
  assert.equal(await page.title(), "export default 7;");
});

test("script tags run once each on a page from disk, under the manual's policy", async () => {
  const policy = /`(script-src [^`]*)`/.exec(readFileSync(join(ROOT, "docs/npm.md"), "utf8"))[1];
  const { path } = project({
    "index.html": `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
      ${'<script src="../node_modules/eggc/src/script-tags.js"></script>'.repeat(2)}
      <script type="text/egg">print("é")</script><script type="text/egg" src="a.egg"></script>`,
  });
  const page = await browser.newPage();
  await page.addInitScript(() => {
    globalThis.events = [];
    console.log = (text) => globalThis.events.push(text);
    addEventListener("error", () => globalThis.events.push("error"));
  });
  const failure = page.waitForEvent("pageerror");
  await page.goto(pathToFileURL(path("index.html")).href);
  assert.match((await failure).message, /a\.egg: a page from disk may read no files/);
  assert.deepEqual(await page.evaluate("events"), ["é", "error"]);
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
        <script type="text/egg" data-import="eggc/extras">print(%(7, 2))</script>
        <script type="text/egg" data-import="x.mjs">print(2)</script><script type="text/egg" src="two.egg"></script>
        <script type="text/egg">f(1 2)</script><script type="text/egg" src="gone.egg"></script>
        <script type="text/egg">print("end")</script>`,
    });
    const page = await browser.newPage();
    const events = [];
    page.on("console", (message) => message.type() === "log" && events.push(message.text()));
    page.on("pageerror", ({ message }) =>
      events.push(/inline-4.egg:1:5|404|data-import/.exec(message)?.[0]),
    );
    const ended = page.waitForEvent("console", (message) => message.text() === "end");
    await page.goto(urlOf(path("index.html")));
    await ended;
    assert.deepEqual(events, ["1", "data-import", "é", "inline-4.egg:1:5", "404", "end"]);
  });
}
