// What the tests that need a browser or a bundler share. Their packages are in scripts/.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, extname, join, resolve } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

// Node reads these as it starts, which can take longer than all the rest. No test needs a network.
delete process.env.NODE_EXTRA_CA_CERTS;

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const EGGC = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug/eggc");
export const requireTool = createRequire(join(ROOT, "scripts/"));

const DEADLINE = 120000;

export function eggc(...args) {
  return execFileSync(EGGC, args, { cwd: ROOT, encoding: "utf8", stdio: "pipe" });
}

/** A folder that goes when the file's tests are done. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "eggc-test-"));
  after(() => rmSync(folder, { recursive: true }));
  return folder;
}

export async function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  assert.ok(
    executablePath,
    "These tests need Chromium: `apt-get install chromium`, or set CHROMIUM to its path.",
  );
  const browser = await requireTool("playwright-core").chromium.launch({ executablePath });
  after(() => browser.close());
  // The deadline only keeps a failure from hanging.
  const newPage = async (options) => {
    const page = await browser.newPage(options);
    page.setDefaultTimeout(DEADLINE);
    return page;
  };
  /** Its pages share their storage, as the tabs of one browser do. */
  const newContext = async (options) => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(DEADLINE);
    return context;
  };
  return { newPage, newContext };
}

/** Serves a folder on loopback, since a browser does not import modules from file: URLs. */
export async function serveFolder(folder) {
  const server = createServer((request, response) => {
    const file = join(
      folder,
      new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html"),
    );
    const type = { ".html": "text/html", ".css": "text/css" }[extname(file)] ?? "text/javascript";
    response.writeHead(existsSync(file) ? 200 : 404, { "content-type": type });
    response.end(existsSync(file) ? readFileSync(file) : "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  after(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** What scripts/package has made. scripts/test names its quick build here. */
export const DIST = process.env.EGGC_DIST ?? join(EGGC, "../../dist");

/** The empty project into which the scripts have installed the tarball. */
export const INSTALLED = join(DIST, "../installed");

/** A new project with these files, which finds the package as one beside it would. */
export function project(files, prefix = "app-") {
  const folder = mkdtempSync(join(INSTALLED, prefix));
  const write = (name, text) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  const executable = process.env.EGGC_TEST_NODE ?? process.execPath;
  const node = (...args) => spawnSync(executable, args, { cwd: folder, encoding: "utf8" });
  return { folder, write, node, path: (name) => join(folder, name) };
}

/** Imports one of the installed package's entry points by name. */
export function importPackage(name) {
  const { path } = project({ "entry.mjs": `export * as entry from "${name}";` });
  return import(pathToFileURL(path("entry.mjs"))).then(({ entry }) => entry);
}

/** Imports a package of scripts/. */
export const importTool = (name) => import(pathToFileURL(requireTool.resolve(name)));

/** scripts/test-platforms names an older one. */
export const importVite = () => importTool(process.env.EGGC_TEST_VITE ?? "vite");

/** The programs under a folder of fixtures/, as paths from the project's folder. */
export function fixtures(folder) {
  const names = readdirSync(join(ROOT, "fixtures", folder), { recursive: true });
  return names
    .filter((name) => /\.(egg|seqalt)$/.test(name))
    .map((name) => join("fixtures", folder, name));
}

/** Waits for something that happens elsewhere. The deadline only keeps a failure from hanging. */
export async function eventually(condition) {
  for (let waited = 0; !(await condition()); waited += 50) {
    assert.ok(waited < DEADLINE, `it never happened: ${condition}`);
    await new Promise((later) => setTimeout(later, 50));
  }
}

export const nested = (depth) => `${"f(".repeat(depth)}0${")".repeat(depth)}`;
