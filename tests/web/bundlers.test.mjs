// The plug-ins, in the real bundlers.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";
import {
  eventually,
  importPackage,
  importTool,
  launchChromium,
  project,
  requireTool,
} from "./support.mjs";

const APP = {
  "main.js":
    'import { twice, fail } from "./lib.egg"; console.log(twice(21)); if (process.argv[2]) fail();',
  "lib.egg": 'do(define(twice, fun(n, *(n, two))),\n   define(fail, fun(+("é", oops))))',
  "host.mjs": "export const two = 2;",
  "package.json": '{"sideEffects": true}',
};

const browser = await launchChromium();
const place = ({ line, column }) => `${line}:${column}`;

/** Each builds main.js to out.cjs again and again, tells `report` of each message, and returns a way to stop. */
const WATCHERS = {
  async rollup({ path }, plugin, report) {
    const watcher = requireTool("rollup").watch({
      input: path("main.js"),
      plugins: [plugin],
      output: { file: path("out.cjs"), format: "cjs", sourcemap: true },
      onwarn: ({ message, loc }) => report(`warning ${place(loc)} ${message}`),
    });
    watcher.on(
      "event",
      ({ error }) => error && report(`error ${place(error.loc)} ${error.message}`),
    );
    return () => watcher.close();
  },

  async vite({ path, folder }, plugin, report) {
    const onwarn = ({ message, loc }) => report(`warning ${place(loc)} ${message}`);
    const lib = { entry: path("main.js"), formats: ["cjs"], fileName: () => "out.cjs" };
    const watcher = await (
      await importTool("vite")
    ).build({
      root: folder,
      logLevel: "silent",
      plugins: [plugin],
      build: {
        lib,
        outDir: ".",
        emptyOutDir: false,
        sourcemap: true,
        watch: {},
        rollupOptions: { onwarn },
      },
    });
    watcher.on(
      "event",
      ({ error }) => error && report(`error ${place(error.errors[0].loc)} ${error.message}`),
    );
    return () => watcher.close();
  },

  async esbuild({ path }, plugin, report) {
    // It counts the two bytes of the é.
    const tell =
      (kind) =>
      ({ text, location: { line, column, lineText } }) =>
        report(`${kind} ${line}:${column - lineText.includes("é")} ${text}`);
    const setup = (build) =>
      build.onEnd(({ errors, warnings }) => {
        errors.forEach(tell("error"));
        warnings.forEach(tell("warning"));
      });
    const context = await requireTool("esbuild").context({
      entryPoints: [path("main.js")],
      outfile: path("out.cjs"),
      bundle: true,
      sourcemap: true,
      logLevel: "silent",
      plugins: [plugin, { name: "spy", setup }],
    });
    await context.watch();
    return () => context.dispose();
  },

  async webpack({ path, folder }, plugin, report) {
    const tell =
      (kind) =>
      ({ message }) => {
        const [, line, column] = /lib\.egg:(\d+):(\d+)/.exec(message);
        report(`${kind} ${line}:${column - 1} ${message}`);
      };
    const compiler = requireTool("webpack")({
      mode: "development",
      target: "node",
      devtool: "source-map",
      entry: path("main.js"),
      output: { path: folder, filename: "out.cjs" },
      plugins: [plugin],
    });
    const watching = compiler.watch({}, (_, { compilation: { errors, warnings } }) => {
      errors.forEach(tell("error"));
      warnings.forEach(tell("warning"));
    });
    return () => new Promise((closed) => watching.close(closed));
  },
};

for (const [name, watch] of Object.entries(WATCHERS)) {
  test(`${name} builds, maps, reports and rebuilds`, async (t) => {
    const app = project(APP);
    const messages = [];
    const { default: egg } = await importPackage(`eggc/${name}`);
    t.after(
      await watch(app, egg({ imports: [app.path("host.mjs")] }), (message) =>
        messages.push(message),
      ),
    );
    const prints = (text) =>
      eventually(() => existsSync(app.path("out.cjs.map")) && app.node("out.cjs").stdout === text);
    const hears = (pattern) => eventually(() => messages.some((message) => pattern.test(message)));

    await prints("42\n");
    await hears(/^warning 2:27 [^]*`oops` is not defined/);
    assert.match(app.node("--enable-source-maps", "out.cjs", "fail").stderr, /lib\.egg:2:28/);

    app.write("host.mjs", "export const two = 2; export const oops = '!'");
    await eventually(() => app.node("out.cjs", "fail").status === 0);
    app.write("lib.egg", "do(1,\n  1 2)");
    await hears(/^error 2:4 [^]*expected `,` or `\)`/);
    app.write(
      "lib.egg",
      Buffer.from("\ufeffdo(define(twice, fun(n, n)), define(fail, 0))", "utf16le"),
    );
    await prints("21\n");
  });
}

test("a Vite dev server picks up an edit", async (t) => {
  const { folder, write } = project({
    "index.html": '<script type="module" src="/main.js"></script>',
    "main.js":
      'import value from "./a.egg"; import text from "./a.egg?raw"; import { compile } from "eggc"; document.title = [value, text, compile("1", { format: "esm" }).code.trim()];',
    "a.egg": "+(1, 2)",
  });
  const { default: egg } = await importPackage("eggc/vite");
  const options = {
    root: folder,
    logLevel: "silent",
    plugins: [egg()],
    server: { host: "127.0.0.1", port: 0, fs: { allow: [".."] } },
  };
  const server = await (await importTool("vite")).createServer(options);
  t.after(() => server.close());
  await server.listen();
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction('document.title === "3,+(1, 2),export default 1;"');
  write("a.egg", "+(1,");
  await page.locator("vite-error-overlay").getByText("never closed").first().waitFor();
  write("a.egg", "*(2, 3)");
  await page.waitForFunction('document.title.startsWith("6,")');
});
