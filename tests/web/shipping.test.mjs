// Compiled Egg in the places where it is meant to go.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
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
  assert.equal(
    await page.textContent("#error"),
    "ReferenceError: Undefined binding: <i>\n    at <b>&amp;{{program}}.egg:1:35\n",
  );
  assert.equal(requests.length, 1);
});

/** Builds a page from a folder of files, and opens it from disk with nothing beside it. */
async function openPage(sources, program, imports, ...flags) {
  const output = join(scratchFolder(), "page.html");
  const path = (name) => (name === "eggc/extras" ? name : join(sources, name));
  eggc(
    "build",
    path(program),
    ...imports.map((it) => `--import=${path(it)}`),
    "-o",
    output,
    ...flags,
  );
  const page = await browser.newPage();
  await page.goto(pathToFileURL(output).href);
  return page;
}

const example = (name) => join(ROOT, "fixtures/examples", name);

test("the example with a button counts clicks", async () => {
  const page = await openPage(example("clicker"), "clicker.egg", ["eggc/extras", "widgets.mjs"]);
  await page.click("button", { clickCount: 3 });
  assert.deepEqual(
    [await page.textContent("p"), await page.textContent("#error")],
    ["3 is odd", ""],
  );
});

for (const flags of [[], ["--minify"], ["-O", "--comments", "--source-map=inline"]]) {
  test(`a page gives each error a line and its place ${flags}`, async () => {
    writeFileSync(
      file("tricky.mjs"),
      "// </script>\r\nexport const text = `</SCRIPT><!--<script>\r\n\u2028`;\r\n",
    );
    writeFileSync(file("helpers.egg"), '# é\ndefine(fail, fun(+("😀", oops)))');
    writeFileSync(
      file("handlers.egg"),
      `do(print(text), # A comment.
   send(document, "addEventListener", "click", fun(1)),
   send(document, "addEventListener", "keydown", fun(event, fail())))`,
    );
    const imports = ["eggc/extras", "tricky.mjs", "helpers.egg"];
    const page = await openPage(folder, "handlers.egg", imports, ...flags);
    await page.mouse.click(5, 5);
    await page.keyboard.press("a");
    assert.equal(await page.textContent("#output"), "</SCRIPT><!--<script>\n\u2028\n");
    assert.deepEqual((await page.textContent("#error")).split("\n"), [
      "TypeError: Wrong number of arguments",
      "    at handlers.egg:2:48",
      "    help: `fun` at handlers.egg:2:48 takes 0 and was given 1",
      "ReferenceError: Undefined binding: oops",
      "    at helpers.egg:2:25",
      "",
    ]);
  });
}

test("a page does not wrap the lines of the output", async () => {
  writeFileSync(file("wide.egg"), `print("${"word ".repeat(500)}")`);
  const page = await openPage(folder, "wide.egg", []);
  assert.ok((await page.locator("#output").boundingBox()).height < 50);
});

test("the canvas example draws a trunk and leaves", async () => {
  const page = await openPage(example("canvas"), "tree.egg", ["turtle.mjs"]);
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
  writeFileSync(file("my extras.mjs"), 'const rest = (a, b) => a % b; export { rest as "%" };');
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
