// The plug-ins, in the real bundlers.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { eventually, importPackage, importVite, project, requireTool } from "./support.mjs";

const HOST = "C# 5%/host.mjs";
const APP = {
  "main.js":
    'import { twice, fail } from "./lib.egg"; console.log(twice(21)); if (process.argv[2]) fail();',
  "lib.egg": 'do(define(twice, fun(n, *(n, two))),\n   define(fail, fun(+("é", oops))))',
  "C# 5%/readme": "The host module is still to come.",
  "package.json": '{"sideEffects": true}',
};

const place = ({ file, line, column } = {}) => `${basename(file ?? "")}:${line}:${column}`;

/** Each builds main.js to dist/out.cjs again and again, tells `report` of each message, and returns a way to stop. */
const WATCHERS = {
  async rollup({ path }, plugin, report) {
    const watcher = requireTool("rollup").watch({
      input: path("main.js"),
      plugins: [plugin],
      output: { file: path("dist/out.cjs"), format: "cjs", sourcemap: true },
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
      await importVite()
    ).build({
      root: folder,
      logLevel: "silent",
      plugins: [plugin],
      build: {
        lib,
        sourcemap: true,
        watch: {},
        rollupOptions: { onwarn },
      },
    });
    watcher.on(
      "event",
      ({ error }) =>
        error && report(`error ${place((error.errors?.[0] ?? error).loc)} ${error.message}`),
    );
    return () => watcher.close();
  },

  async esbuild({ path }, plugin, report) {
    // It counts the two bytes of the é.
    const tell =
      (kind) =>
      ({ text, location: spot }) =>
        report(
          `${kind} ${place({ ...spot, column: spot?.column - spot?.lineText.includes("é") })} ${text}`,
        );
    const setup = (build) =>
      build.onEnd(({ errors, warnings }) => {
        errors.forEach(tell("error"));
        warnings.forEach(tell("warning"));
      });
    const context = await requireTool("esbuild").context({
      entryPoints: [path("main.js")],
      outfile: path("dist/out.cjs"),
      bundle: true,
      sourcemap: true,
      logLevel: "silent",
      plugins: [plugin, { name: "spy", setup }],
    });
    await context.watch();
    return () => context.dispose();
  },

  async webpack({ path }, plugin, report) {
    const tell =
      (kind) =>
      ({ message }) => {
        const [, file, line, column] = /--> (.*):(\d+):(\d+)/.exec(message) ?? [];
        report(`${kind} ${place({ file, line, column: column - 1 })} ${message}`);
      };
    const compiler = requireTool("webpack")({
      mode: "development",
      target: "node",
      devtool: "source-map",
      entry: path("main.js"),
      output: { path: path("dist"), filename: "out.cjs" },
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
    // Vite itself cannot have a # in its root.
    const app = project(APP, name === "vite" ? "app-" : "C# 100%-");
    const messages = [];
    const { default: egg } = await importPackage(`eggc/${name}`);
    t.after(
      await watch(app, egg({ imports: [app.path(HOST)] }), (message) => messages.push(message)),
    );
    const prints = (text) => () =>
      existsSync(app.path("dist/out.cjs.map")) && app.node("dist/out.cjs").stdout === text;
    const hears = (pattern) => () => messages.some((message) => pattern.test(message));
    // No bundler tells when it has begun to watch a file, so the file is saved until that has an effect.
    const save = (file, text, hasEffect) => {
      let turns = 0;
      return eventually(() => hasEffect() || void (turns++ % 20 || app.write(file, text)));
    };

    await eventually(hears(/^error [^]*cannot read .*host\.mjs/));
    await save(HOST, "export const two = 2;", prints("42\n"));
    await eventually(hears(/^warning lib.egg:2:27 [^]*`oops` is not defined/));
    const trace = () => app.node("--enable-source-maps", "dist/out.cjs", "fail");
    await eventually(() => /lib\.egg:2:28/.test(trace().stderr));

    await save(HOST, "\n\nexport const = 2;", hears(/^error host.mjs:3:/));
    await save(HOST, "export const two = 2, oops = '!'", () => trace().status === 0);
    await save("lib.egg", "do(1,\n  1 2)", hears(/^error lib.egg:2:4 [^]*expected `,` or `\)`/));
    const inUtf16 = Buffer.from("\ufeffdo(define(twice, fun(n, n)), define(fail, 0))", "utf16le");
    await save("lib.egg", inUtf16, prints("21\n"));
  });

  test(`${name} follows #import lines, and watches their files`, async (t) => {
    const app = project({
      "main.js":
        'import "./a.egg"; import { count } from "./5% a/state.egg"; console.log(count); import "./b.egg";',
      "5% a/state.egg": "do(define(count, 0), define(tick, fun(set(count, +(count, 1)))))",
      "a.egg": '#import "./5% a/state.egg"\ndo(tick(), print(count))',
      "inside.egg": "define(speed, 1)",
      "b.egg": '#import "./inside.egg"\nprint(set(speed, +(speed, 1)))',
      "package.json": APP["package.json"],
    });
    const messages = [];
    const { default: egg } = await importPackage(`eggc/${name}`);
    t.after(await watch(app, egg(), (message) => messages.push(message)));
    const printed = () => app.node("dist/out.cjs").stdout;
    await eventually(() => messages.length > 0 || printed() !== "");
    assert.deepEqual([messages, printed()], [[], "1\n2\n1\n"]);
    let turns = 0;
    const save = () => void (turns++ % 20 || app.write("inside.egg", "define(speed, 7)"));
    await eventually(() => printed() === "1\n8\n1\n" || save());
  });

  test(`${name} takes the extras and Egg as imports`, async (t) => {
    const app = project({
      "main.js": 'import "./a.egg"; import "./b.egg";',
      "shared.egg": 'do(print("once"), define(odd?, fun(n, ==(%(n, 2), 1))))',
      "a.egg": "print(odd?(3))",
      "b.egg": "print(odd?(floor(/(9, 2))))",
      "package.json": APP["package.json"],
    });
    const messages = [];
    const { default: egg } = await importPackage(`eggc/${name}`);
    const plugin = egg({ imports: ["eggc/extras", app.path("shared.egg")] });
    t.after(await watch(app, plugin, (message) => messages.push(message)));
    await eventually(() => messages.length > 0 || app.node("dist/out.cjs").stdout !== "");
    assert.deepEqual([messages, app.node("dist/out.cjs").stdout], [[], "once\ntrue\nfalse\n"]);
  });
}

test("webpack gives the file itself for ?raw and new URL()", async () => {
  const app = project({
    "a.egg": "print(42)",
    "main.mjs": `import text from "./a.egg?raw"; import "./a.egg"; import { readFileSync } from "fs";
      console.log(text, readFileSync(new URL("./a.egg", import.meta.url), "utf8"));`,
  });
  const { default: egg } = await importPackage("eggc/webpack");
  const options = { mode: "none", target: "node", context: app.folder, entry: "./main.mjs" };
  await promisify(requireTool("webpack"))({
    ...options,
    output: { path: app.path("dist") },
    plugins: [egg()],
  });
  assert.equal(app.node("dist/main.js").stdout, "42\nprint(42) print(42)\n");
});
