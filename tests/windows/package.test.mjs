// The npm package under Node for Windows. scripts/test-windows sets Wine up.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { DIST, ROOT, eventually } from "../web/support.mjs";

const HOME = String.raw`C:\Ada Lovelace`;
const home = join(process.env.WINEPREFIX, "drive_c/Ada Lovelace");
const read = (name) => fs.readFileSync(join(home, name), "utf8");

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(home, name)), { recursive: true });
    fs.writeFileSync(join(home, name), text);
  }
}

/** Node for Windows cannot use Unix pipes, so its standard streams are files. */
function node(args, input = "") {
  write({ "streams/0": input });
  const stdio = [0, 1, 2].map((it) => fs.openSync(join(home, `streams/${it}`), it ? "w" : "r"));
  const env = { ...process.env, WINEPATH: `${HOME}\\bin` };
  const { status } = spawnSync("wine", [`${HOME}\\bin\\node.exe`, "-r", "./temp.cjs", ...args], {
    cwd: home,
    env,
    stdio,
    timeout: 600000,
  });
  stdio.forEach((it) => fs.closeSync(it));
  return { status, stdout: read("streams/1"), stderr: read("streams/2") };
}

const MAIN = String.raw`node_modules\eggc\src\command\main.js`;
const eggc = (args, input) => node([MAIN, ...args], input);

function succeeds({ status, stdout, stderr }) {
  assert.deepEqual([status, stderr], [0, ""], stdout);
  return stdout;
}

fs.rmSync(home, { recursive: true, force: true });
write({
  "node_modules/eggc/.keep": "",
  "temp/.keep": "",
  "temp.cjs": `process.env.TEMP = ${JSON.stringify(`${HOME}\\temp`)};`,
  "a.egg": "\ufeffdo(define(é, 20),\r\n   print(+(é, 22)))\r\n",
  "src/b.egg": "print(twice(2))",
  "src/deep/c.EGG": "print(3)",
  "lib/host.mjs": "export const twice = (n) => 2 * n;",
  "bin/my-egg.cmd": '@node "%~dp0..\\egg.mjs" %*\r\n',
  "egg.mjs": `${fs.readFileSync(join(ROOT, "src/runtime/reference/egg.js"))}
    run(parse((await import("node:fs")).readFileSync(process.argv[2], "utf8")));`,
});
fs.copyFileSync(process.env.NODE_EXE, join(home, "bin/node.exe"));
const tarball = join(
  DIST,
  fs.readdirSync(DIST).find((name) => name.endsWith(".tgz")),
);
execFileSync("tar", [
  "xzf",
  tarball,
  "-C",
  join(home, "node_modules/eggc"),
  "--strip-components=1",
]);

test("run takes either slash, a drive, standard input and host modules", () => {
  for (const path of ["a.egg", `${HOME}\\a.egg`, "c:/Ada Lovelace/src/../a.egg"])
    assert.equal(succeeds(eggc(["run", path])), "42\n");
  assert.equal(succeeds(eggc(["run", "--interpret", "-"], "print(1)")), "1\n");
  assert.equal(succeeds(eggc(["run", "src\\b.egg", "--import", "lib\\host.mjs"])), "4\n");
  const { status, stderr } = eggc(["run", `${HOME}\\src\\b.egg`]);
  assert.equal(status, 1);
  assert.ok(stderr.includes(`${HOME}\\src\\b.egg:1:7`), stderr);
});

test("build writes modules that find their imports, and spares sources", () => {
  const flags = ["--format", "esm", "--import", `${HOME}\\lib\\host.mjs`, "--source-map"];
  succeeds(eggc(["build", "src", "--out-dir", `${HOME}\\dist`, ...flags]));
  assert.equal(succeeds(node(["dist\\b.mjs"])), "4\n");
  assert.deepEqual(JSON.parse(read("dist/deep/c.mjs.map")).sources, ["../../src/deep/c.EGG"]);
  assert.match(eggc(["build", "lib\\host.mjs", "-o", "LIB/HOST.MJS"]).stderr, /overwrite a source/);
  const before = fs.readdirSync(home);
  assert.equal(succeeds(eggc(["build", "a.egg", "-o", "NUL"])), "");
  assert.deepEqual(fs.readdirSync(home), before);
});

test("patterns are expanded", () => {
  succeeds(eggc(["check", "*.egg"]));
  assert.match(eggc(["check", "s?c\\*.egg"]).stderr, /src\\b\.egg:1:7/);
  assert.match(succeeds(eggc(["diff", "*.egg", "src\\*\\*.egg"])), /^2 programs: 2 agreed/);
  assert.match(eggc(["check", "*.nothing"]).stderr, /cannot read \*\.nothing/);
});

test("fmt keeps the line ends", () => {
  write({ "messy/m.egg": "do(1,\r\n2)" });
  succeeds(eggc(["fmt", "messy\\*.egg"]));
  assert.equal(read("messy/m.egg"), "do(1,\r\n   2)\r\n");
  assert.deepEqual(fs.readdirSync(join(home, "messy")), ["m.egg"]);
});

test("another interpreter may have backslashes in its path, or be a .cmd file", () => {
  for (const command of [`node "${HOME}\\egg.mjs" {}`, "node src\\..\\egg.mjs {}", "my-egg {}"])
    assert.match(
      succeeds(eggc(["diff", "a.egg", "--timeout", "60", "--interpreter", command])),
      /1 agreed/,
    );
});

test("grade gives a report card, and leaves nothing behind", () => {
  const without = ["--without", "errors,javascript,arrays,comments,set", "--timeout", "60"];
  assert.match(
    succeeds(eggc(["grade", "--interpreter", "node egg.mjs {}", ...without])),
    /scope .* ok/,
  );
  assert.deepEqual(fs.readdirSync(join(home, "temp")), [".keep"]);
});

test("grade takes a reader's files by a pattern, and names the place of a bug", () => {
  for (const name of ["arrays.js", "chapter.js", "comments.js", "set.js"]) {
    const text = fs.readFileSync(join(ROOT, "fixtures/readers", name), "utf8");
    write({ [`my egg/${name}`]: text.replace("part.name", "param.name").replaceAll("\n", "\r\n") });
  }
  const { status, stdout } = eggc(["grade", "my egg\\*.js", "--timeout", "60"]);
  assert.equal(status, 1);
  assert.match(stdout, /comments .* ok\n[^]*param is not defined\n +at my egg\\chapter\.js:\d+/);
});

// Wine's `taskkill` has no `/T`, so the children of a program other than Node cannot be tried here.
test("a command that runs out of time ends, and so does its child", async () => {
  write({
    "stuck.cjs": `if (process.argv[2] === "never-ends") require("fs").writeFileSync("stuck", "here");
      else require("child_process").spawn(process.execPath, [__filename, "never-ends"]);
      setInterval(() => {}, 99);`,
  });
  const report = eggc(["diff", "a.egg", "--timeout", "15", "--compiler", "node stuck.cjs {}"]);
  assert.match(succeeds(report), /time ran out/);
  assert.equal(read("stuck"), "here");
  await eventually(() => !execFileSync("ps", ["axww"], { encoding: "utf8" }).includes("stuck.cjs"));
});

test("the REPL takes piped entries", () => {
  assert.equal(succeeds(eggc(["repl"], "define(x, 2)\r\n:load src\\deep\\c.EGG\r\n")), "2\n3\n3\n");
});

test("eggc/register imports Egg", () => {
  write({ "app.mjs": 'import { é } from "./a.egg"; console.log(é);' });
  assert.equal(succeeds(node(["--import", "eggc/register", "app.mjs"])), "42\n20\n");
});

test("a file that another program holds open for a moment is replaced", () => {
  write({
    "held.js": "old",
    "hold.cjs": `const { Worker } = require("worker_threads");
      const file = require("fs").openSync("held.js", "r");
      // It lets go a while after the draft has appeared.
      new Worker(\`const fs = require("fs");
        while (!fs.readdirSync(".").some((name) => name.startsWith(".eggc-")));
        setTimeout(() => fs.closeSync(\${file}), 200);\`,
        { eval: true, execArgv: [], trackUnmanagedFds: false }).unref();`,
  });
  succeeds(node(["-r", "./hold.cjs", MAIN, "build", "a.egg", "-o", "held.js"]));
  assert.match(read("held.js"), /console\.log/);
});

test("Ctrl-C does not end fuzz with the status of a mismatch", () => {
  write({
    "press.cjs": `if (require("worker_threads").isMainThread)
      setInterval(() => process.emit("SIGINT", "SIGINT"), 3000);`,
  });
  // Linux sees only the last byte of 0xC000013A.
  assert.equal(node(["-r", "./press.cjs", MAIN, "fuzz", "--count", "1000000"]).status, 0x3a);
});
