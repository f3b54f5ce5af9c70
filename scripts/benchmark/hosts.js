// How the npm package, the language server and `grade` fare.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import {
  EGGC,
  NODE,
  TARGET,
  bareNode,
  checkOutput,
  race,
  row,
  run,
  scratchFile,
} from "./measure.js";
import { programOfSize } from "./shapes.js";

/** @typedef {import("./main.js").Settings} Settings */

function installPackage() {
  run(["scripts/package"]);
  const folder = join(TARGET, "dist");
  const tarball = join(folder, readdirSync(folder).find((it) => it.endsWith(".tgz")) ?? "");
  const project = dirname(scratchFile("package.json"));
  run(["npm", "install", "--silent", "--offline", "--prefix", project, tarball]);
  return { tarball, eggc: [NODE, join(project, "node_modules/.bin/eggc")] };
}

/** @param {Settings} settings */
export function npmPackage({ rounds }) {
  const { tarball, eggc } = installPackage();
  row("The npm package", "", "against", "ratio");
  row("tarball, kB", statSync(tarball).size / 1000);
  const running = race(
    [[...eggc, "run", "fixtures/examples/triangle.egg"], bareNode()],
    3 * rounds,
  );
  row("run, ms; bare Node", ...running, running[0] / running[1]);
  writeFileSync(scratchFile("large.egg"), programOfSize("many functions", 10e6));
  const build = ["build", scratchFile("large.egg"), "-o", scratchFile("large.js")];
  const building = race(
    [
      [...eggc, ...build],
      [EGGC, ...build],
    ],
    rounds,
  );
  row("build 10 MB, ms; native", ...building, building[0] / building[1]);
  const fuzz = ["fuzz", "--seed", "1", "--count", "3000"];
  const fuzzing = race(
    [
      [...eggc, ...fuzz],
      [EGGC, ...fuzz],
    ],
    Math.ceil(rounds / 4),
  );
  const rates = fuzzing.map((time) => 3e6 / time);
  row("fuzz, per second; native", ...rates, rates[0] / rates[1]);
}

/** Many calls of a function that `run` has returned, against the same function in JavaScript. @param {Settings} settings */
export function returnedFunctions({ rounds }) {
  installPackage();
  row("A function from `run`", "ms", "JavaScript", "ratio");
  for (const [name, egg, twin, calls, args] of [
    ["a formula", "fun(a, b, +(*(a, 3), /(b, 2)))", "(a, b) => a * 3 + b / 2", 3e8, "i, 7"],
    [
      "fib",
      "define(fib, fun(n, if(<(n, 2), n, +(fib(-(n, 1)), fib(-(n, 2))))))",
      "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }",
      3e3,
      "20",
    ],
  ]) {
    // Both sides start the compiler, so that only the calls differ.
    const commands = ["compiled", twin].map((f, index) => {
      const file = scratchFile(`calls-${index}.mjs`);
      writeFileSync(
        file,
        `import { run } from "eggc";
        const compiled = run(${JSON.stringify(egg)});
        function total(f) {
          let sum = 0;
          for (let i = 0; i < ${calls}; i++) sum += f(${args});
          return sum;
        }
        console.log(total(${f}));`,
      );
      return [NODE, file];
    });
    checkOutput(String(name), run(commands[0]), run(commands[1]));
    const [ours, theirs] = race(commands, rounds);
    row(String(name), ours, theirs, ours / theirs);
  }
}

/** From an edit of a file of 5,000 lines to its diagnostics. @param {Settings} settings */
export async function languageServer({ rounds }) {
  const server = spawn(EGGC, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  // The server writes a message only when it is whole, so its header marks the time.
  const lines = createInterface(server.stdout);
  /** @param {object} message */
  const tell = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  /** @param {object} message */
  const ask = async (message) => {
    const start = performance.now();
    tell(message);
    await once(lines, "line");
    const time = performance.now() - start;
    await new Promise((resolve) => setTimeout(resolve, 50));
    return time;
  };

  let text = "";
  for (let bytes = 1e5; text.split("\n").length < 5000; bytes += 1e3)
    text = programOfSize("many functions", bytes);
  const uri = "untitled:large.egg";
  await ask({ id: 1, method: "initialize", params: { capabilities: {} } });
  tell({ method: "initialized", params: {} });
  const opened = { textDocument: { uri, languageId: "egg", version: 0, text } };
  await ask({ method: "textDocument/didOpen", params: opened });
  let best = Infinity;
  for (let version = 1; version <= rounds; version++) {
    const contentChanges = [{ text: text.replace("(", `(typo${version}, `) }];
    const params = { textDocument: { uri, version }, contentChanges };
    best = Math.min(best, await ask({ method: "textDocument/didChange", params }));
  }
  server.kill();
  const [node] = race([bareNode()], 3 * rounds);
  row("The language server", "ms", "bare Node", "ratio");
  row("edit to diagnostics", best, node, best / node);
}

/** A whole report card for the interpreter in fixtures/readers. @param {Settings} settings */
export function reportCard({ rounds }) {
  const files = ["chapter", "arrays", "comments", "set"].map(
    (name) => `fixtures/readers/${name}.js`,
  );
  const commands = [[EGGC], installPackage().eggc].map((eggc) => [...eggc, "grade", ...files]);
  const [native, npm, node] = race([...commands, bareNode()], rounds);
  row("A report card", "ms", "bare Node", "ratio");
  row("the native binary", native, node, native / node);
  row("the npm package", npm, node, npm / node);
}
