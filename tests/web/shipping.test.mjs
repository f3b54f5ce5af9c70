// Compiled Egg in the places where it is meant to go.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, eggc, launchChromium, requireTool, scratchFolder, serveFolder } from "./support.mjs";

const folder = scratchFolder();
const file = (name) => join(folder, name);
const address = await serveFolder(folder);
const browser = await launchChromium();

test("a script works inline and from a file, and leaks no globals", async () => {
  eggc(
    "build",
    "-e",
    'do(define(leak, "</script><!--<script>"), print(leak)) # </script>',
    "--comments",
    "-o",
    file("a.js"),
  );
  writeFileSync(
    file("scripts.html"),
    `<script>${readFileSync(file("a.js"))}</script><script src="a.js"></script>`,
  );
  const page = await browser.newPage();
  const logged = [];
  page.on("console", (message) => message.type() === "log" && logged.push(message.text()));
  await page.goto(`${address}/scripts.html`);
  assert.deepEqual(logged, ["</script><!--<script>", "</script><!--<script>"]);
  assert.equal(await page.evaluate("typeof leak"), "undefined");
});

test("a browser imports a module", async () => {
  eggc("build", "-e", "do(define(odd?, fun(n, ==(n, 1))), 7)", "-o", file("odd.mjs"));
  writeFileSync(
    file("module.html"),
    `<script type="module">import seven, { "odd?" as isOdd } from "./odd.mjs"; document.title = [seven, isOdd(1)]</script>`,
  );
  const page = await browser.newPage();
  await page.goto(`${address}/module.html`);
  assert.equal(await page.title(), "7,true");
});

test("a page shows output, its error and its title as text, and loads nothing else", async () => {
  const source = file("<b>&amp;{{program}}.egg");
  writeFileSync(source, 'do(print("<img src=x>{{title}}"), <i>)');
  eggc("build", source, "-o", file("page.html"), "--source-map=inline");
  const page = await browser.newPage();
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file("page.html")).href);
  assert.equal(await page.title(), "<b>&amp;{{program}}.egg");
  assert.equal(await page.textContent("#output"), "<img src=x>{{title}}\n");
  assert.equal(await page.textContent("#error"), "ReferenceError: Undefined binding: <i>");
  assert.equal(requests.length, 1);
});

test("the canvas example draws a trunk and leaves", async () => {
  cpSync(join(ROOT, "fixtures/examples/canvas"), file("canvas"), { recursive: true });
  eggc(
    "build",
    file("canvas/tree.egg"),
    "--import",
    file("canvas/turtle.mjs"),
    "-o",
    file("canvas/tree.mjs"),
  );
  const page = await browser.newPage();
  await page.goto(`${address}/canvas/index.html`);
  const { trunk, green } = await page.evaluate(() => {
    const pen = document.querySelector("canvas").getContext("2d");
    const crown = pen.getImageData(0, 0, 600, 250).data;
    return {
      trunk: [...pen.getImageData(300, 380, 1, 1).data],
      green: crown.filter((value, index) => index % 4 === 1 && value > crown[index - 1] + 50)
        .length,
    };
  });
  assert.deepEqual(trunk, [139, 69, 19, 255]);
  assert.ok(green > 2000, `${green} green pixels`);
});

test("esbuild bundles a module with its host", () => {
  cpSync(join(ROOT, "fixtures/examples/host/extras.mjs"), file("my extras.mjs"));
  eggc(
    "build",
    "-e",
    "define(even?, fun(n, ==(%(n, 2), 0)))",
    "--import",
    file("my extras.mjs"),
    "-o",
    file("lib/even.mjs"),
  );
  writeFileSync(
    file("main.mjs"),
    'import { "even?" as isEven } from "./lib/even.mjs"; console.log(isEven(4), isEven(5));',
  );
  requireTool("esbuild").buildSync({
    entryPoints: [file("main.mjs")],
    bundle: true,
    minify: true,
    outfile: file("bundle.js"),
  });
  assert.equal(
    execFileSync(process.execPath, [file("bundle.js")], { encoding: "utf8" }),
    "true false\n",
  );
});
