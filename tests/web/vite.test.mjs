// Pages under Vite. scripts/test-platforms runs these on its oldest version too.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  eventually,
  importPackage,
  importVite,
  launchChromium,
  project,
  serveFolder,
} from "./support.mjs";

const [vite, browser] = [await importVite(), await launchChromium()];
const { default: egg } = await importPackage("eggc/vite");
const INDEX = { "index.html": '<script type="module" src="/main.js"></script>' };

async function visit(address) {
  const page = await browser.newPage();
  await page.goto(address);
  return page;
}

async function develop(t, root, plugin) {
  const options = { host: "127.0.0.1", port: 0, fs: { allow: [".."] } };
  const server = await vite.createServer({
    root,
    cacheDir: `${root}/.vite`,
    logLevel: "silent",
    plugins: [plugin],
    server: options,
  });
  t.after(() => server.close());
  await server.listen();
  // An edit before this would go unheard.
  await eventually(() => server.watcher.getWatched()[root]?.includes("main.js"));
  return visit(server.resolvedUrls.local[0]);
}

const shows = (page, title) => page.waitForFunction((title) => document.title === title, title);

test("the dev server picks up edits, also of a host module's names", async (t) => {
  const { folder, path, write } = project({
    ...INDEX,
    "main.js": `import value from "./a.egg"; import text from "./a.egg?raw"; import { compile } from "eggc";
      document.title = [value, text, compile("1", { format: "esm" }).code.trim()];`,
    "a.egg": "+(one, 2)",
    "lib/host.mjs": "export const one = 1",
  });
  const page = await develop(t, folder, egg({ imports: [path("lib/host.mjs")] }));
  await shows(page, "3,+(one, 2),export default 1;");
  write("a.egg", "+(1,");
  await page.locator("vite-error-overlay").getByText("never closed").first().waitFor();
  const failure = page.waitForEvent("pageerror");
  write("a.egg", "+(one, five)");
  assert.match((await failure).message, /Undefined binding: five/);
  write("lib/host.mjs", "export const one = 1, five = 5");
  await shows(page, "6,+(one, five),export default 1;");
});

const WORKERS = {
  ...INDEX,
  "main.js": `import EggWorker from "./worker.egg?worker";
    const workers = [new Worker(new URL("./worker.js", import.meta.url), { type: "module" }), new EggWorker()];
    Promise.all(workers.map((it) => new Promise((heard) => (it.onmessage = ({ data }) => heard(data)))))
      .then((all) => (document.title = all));`,
  "worker.js": `import { twice } from "./lib.egg"; import { format } from "eggc"; postMessage(twice(2) + format("f( )").trim())`,
  "lib.egg": "define(twice, fun(n, *(n, 2)))",
  "worker.egg": "send(7)",
  "host.mjs": "export const send = (value) => postMessage(value)",
};

test("workers take Egg and the API in the dev server", async (t) => {
  const { folder, path } = project(WORKERS);
  await shows(await develop(t, folder, egg({ imports: [path("host.mjs")] })), "4f(),7");
});

test("and in a build, also if the plug-in is given to the workers too", async () => {
  const { folder, path } = project(WORKERS);
  const plugins = () => [egg({ imports: [path("host.mjs")] })];
  for (const worker of [{}, { plugins }]) {
    await vite.build({ root: folder, logLevel: "silent", plugins: plugins(), worker });
    await shows(await visit(await serveFolder(path("dist"))), "4f(),7");
  }
});
