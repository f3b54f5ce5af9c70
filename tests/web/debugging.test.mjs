// Compiled Egg under Node's own debugger.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { Session } from "node:inspector";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Script, createContext, runInContext } from "node:vm";
import {
  EGGC,
  INSTALLED,
  ROOT,
  eggc,
  eventually,
  fixtures,
  project,
  requireTool,
  scratchFolder,
} from "./support.mjs";

/** A program that takes more steps has shown all of its lines long before. */
const MOST_PAUSES = 200;
const TOKENS = /"[^"]*"|#.*|[(),]|[^\s(),#"]+/g;

const folder = scratchFolder();
const REFERENCE = readFileSync(join(ROOT, "src/runtime/reference/egg.js"), "utf8");

/** Gives each atom a line of its own, so that no wrong place can hide on a right line. */
const spreadOut = (source) =>
  source.replace(TOKENS, (token) => (token === "(" || token === "," ? `${token}\n` : token));

/** Node 20 can crash if it collects a context that a debugger has seen. */
const contexts = [];

/** Each program has globals of its own, since some change them. */
function newContext() {
  contexts.push(createContext({ console: { log() {} } }));
  return contexts.at(-1);
}

/** The lines whose atoms the reference interpreter looks at. */
function linesThatRun(source) {
  const atoms = [...source.matchAll(TOKENS)].filter(([token]) => !/^[(),#]/.test(token));
  const lines = atoms.map(({ index }) => source.slice(0, index).split("\n").length);
  const { parse, run } = runInContext(
    `${REFERENCE.replaceAll(/^export /gm, "")}; ({ parse, run })`,
    newContext(),
  );
  const seen = new Set();
  function watch(node) {
    if (node.type === "apply") return [node.operator, ...node.args].forEach(watch);
    const [line, type] = [lines.shift(), node.type];
    Object.defineProperty(node, "type", { get: () => seen.add(line) && type });
  }
  const tree = parse(source);
  watch(tree);
  try {
    run(tree);
  } catch {
    // The lines up to the error have run.
  }
  return seen;
}

const session = new Session();
session.connect();
session.post("Debugger.enable");

/** Runs a built script, and returns the Egg line of each pause: at a breakpoint, or else of each step. */
function pauses(file, breakpointLine) {
  const code = readFileSync(file, "utf8");
  const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, "utf8")));
  const lineAt = ({ lineNumber, columnNumber }) =>
    map.findEntry(lineNumber, columnNumber).originalLine + 1;
  const lines = [];
  let scriptId;
  session.removeAllListeners();
  session.on(
    "Debugger.scriptParsed",
    ({ params }) => params.url.endsWith(file) && (scriptId = params.scriptId),
  );
  session.on("Debugger.paused", ({ params: { callFrames } }) => {
    const { location } = callFrames[0];
    const isOwn = (frame) => frame.location.scriptId === scriptId;
    if (isOwn(callFrames[0]) && lineAt(location)) lines.push(lineAt(location));
    const goesOn = !breakpointLine && lines.length < MOST_PAUSES && callFrames.some(isOwn);
    session.post(goesOn ? "Debugger.stepInto" : "Debugger.resume");
  });
  const context = newContext();
  const script = new Script(code, { filename: file });

  // A debugger puts a breakpoint on the first code that comes from its line.
  const places = code
    .split("\n")
    .flatMap((text, lineNumber) =>
      [...text].map((_, columnNumber) => ({ lineNumber, columnNumber })),
    );
  const place = breakpointLine ? places.find((it) => lineAt(it) === breakpointLine) : places[0];
  let breakpoint;
  session.post(
    "Debugger.setBreakpointByUrl",
    { url: pathToFileURL(file).href, ...place },
    (_, made) => (breakpoint = made),
  );
  try {
    script.runInContext(context);
  } catch {
    // The steps up to the error count.
  }
  session.post("Debugger.removeBreakpoint", { breakpointId: breakpoint.breakpointId });
  return lines;
}

let builds = 0;

/** Each gets a name of its own, since V8 moves a breakpoint when a script of the same name changes. */
function built(source, ...flags) {
  const script = join(folder, `${++builds}.js`);
  writeFileSync(join(folder, "a.egg"), source);
  eggc("build", join(folder, "a.egg"), "-o", script, "--source-map", ...flags);
  return script;
}

test("stepping through every golden program never shows a line that did not run", () => {
  const goldens = [
    ...fixtures("egg"),
    ...fixtures("examples").filter((name) => name.split("/").length === 3),
  ];
  const wrong = [];
  let steps = 0;
  for (const name of goldens) {
    const expected = readFileSync(join(ROOT, name.replace(/egg$/, "out")), "utf8");
    if (expected === "!! rejected\n") continue;
    const source = spreadOut(readFileSync(join(ROOT, name), "utf8").replaceAll(/\r\n?/g, "\n"));
    const [ran, shown] = [linesThatRun(source), pauses(built(source))];
    steps += shown.length;
    for (const line of new Set(shown))
      if (!ran.has(line)) wrong.push(`${name}: ${line} ${source.split("\n")[line - 1].trim()}`);
  }
  assert.deepEqual(wrong, []);
  assert.ok(steps > 10 * goldens.length, `only ${steps} steps`);
});

const LOOPS = `do(define(k, 0),
   define(other, 1),
   while(<(k, 2),
     do(print(k),
        set(k, +(k, 1)))),
   define(down, fun(n, total,
     if(==(n, 0),
        total,
        down(-(n, 1), +(total, n))))),
   define(j, 3),
   while(j,
     do(print(down(2, j)),
        set(j, if(>(j, 2), -(j, 1), false)))),
   define(pick, fun(c,
     if(c,
        print("yes"),
        print("no")))),
   pick(true))`;

test("a breakpoint stops on its own line, each time that line runs", () => {
  const times = {
    1: 1,
    2: 1,
    3: 3,
    4: 2,
    5: 2,
    7: 6,
    8: 2,
    9: 4,
    10: 1,
    11: 3,
    12: 2,
    13: 2,
    15: 1,
    16: 1,
    17: 0,
    18: 1,
  };
  for (const flags of [[], ["--explain"]]) {
    const file = built(LOOPS, ...flags);
    for (const [line, count] of Object.entries(times))
      assert.deepEqual(
        pauses(file, Number(line)),
        Array(count).fill(Number(line)),
        `line ${line} ${flags}`,
      );
  }
});

const COMMANDS = {
  native: [EGGC],
  package: [process.execPath, join(INSTALLED, "node_modules/.bin/eggc")],
};

/** Starts `eggc run --inspect-brk`, attaches to it, and waits for its first stop. */
async function attach(t, [program, ...words], args) {
  const child = spawn(program, [...words, "run", "--inspect-brk=0", ...args]);
  t.after(() => child.kill());
  const run = { child, output: "" };
  child.stdout.on("data", (bytes) => (run.output += bytes));
  const [address] = /ws:\S+/.exec((await once(child.stderr, "data"))[0]);

  const socket = new (requireTool("playwright-core/lib/utilsBundle").ws)(address);
  const events = [];
  socket.on("message", (text) => events.push(JSON.parse(text)));
  const send = (method, params) => socket.send(JSON.stringify({ id: 1, method, params }));
  const all = (method) => events.filter((it) => it.method === method).map((it) => it.params);
  await once(socket, "open");
  for (const method of ["Runtime.enable", "Debugger.enable"]) send(method);
  send("Debugger.setPauseOnExceptions", { state: "uncaught" });
  // Node names its address before it starts to wait, so the first request can come too early.
  await eventually(() => {
    send("Runtime.runIfWaitingForDebugger");
    return all("Debugger.paused").length > 0;
  });

  /** Waits for a stop, and returns its file and line in the terms of any source map. */
  async function stop(number) {
    await eventually(() => all("Debugger.paused")[number]);
    const { scriptId, lineNumber, columnNumber } =
      all("Debugger.paused")[number].callFrames[0].location;
    const { url, sourceMapURL } = all("Debugger.scriptParsed").find(
      (it) => it.scriptId === scriptId,
    );
    if (!sourceMapURL) return [url, lineNumber + 1];
    const map = new SourceMap(JSON.parse(Buffer.from(sourceMapURL.split(",")[1], "base64")));
    const { originalSource, originalLine } = map.findEntry(lineNumber, columnNumber);
    return [originalSource, originalLine + 1];
  }
  return Object.assign(run, { socket, send, all, stop });
}

for (const [host, command] of Object.entries(COMMANDS)) {
  test(`${host}: --inspect-brk waits, and stops at the first line of the Egg`, async (t) => {
    const file = join(folder, `${host} é.egg`);
    writeFileSync(file, "do(define(f, fun(n, n)),\n   print(f(1)),\n   print(2))");
    const run = await attach(t, command, [file]);
    assert.deepEqual([await run.stop(0), run.output], [[pathToFileURL(file).href, 2], ""]);
    run.send("Debugger.resume");
    await eventually(() => run.output === "1\n2\n");
    run.socket.close();
    assert.deepEqual(await once(run.child, "exit"), [0, null]);
  });

  for (const first of ["# alone", '#import "./host.mjs"']) {
    test(`${host}: after ${first}, an error stops in the Egg and shows in the debugger`, async (t) => {
      const file = join(folder, "fails.egg");
      writeFileSync(
        join(folder, "host.mjs"),
        "export const print = (value) => console.log(value);",
      );
      writeFileSync(file, `${first}\ndo(print(1),\n   nope)`);
      const run = await attach(t, command, [file]);
      for (const [number, line] of [2, 3].entries()) {
        assert.deepEqual(await run.stop(number), [pathToFileURL(file).href, line]);
        run.send("Debugger.resume");
      }
      await eventually(() =>
        JSON.stringify(run.all("Runtime.consoleAPICalled")).includes("binding: nope"),
      );
      run.socket.close();
      assert.deepEqual(await once(run.child, "exit"), [1, null]);
    });
  }

  test(`${host}: with --interpret, it stops in the interpreter`, async (t) => {
    const run = await attach(t, command, ["--interpret", "-e", "print(1)"]);
    assert.match((await run.stop(0))[0], /reference\/egg\.js$/);
    run.socket.close();
    await once(run.child, "exit");
  });
}

test("under eggc/register, an error names only lines that the Egg has", () => {
  const { node } = project({
    "main.egg": "do(define(call, fun(f, f(1))), call(3))",
    "b.egg": "do(1,\n nope)",
  });
  const { stderr } = node("--import", "eggc/register", "main.egg");
  assert.match(stderr, /main\.egg:1:24/);
  assert.doesNotMatch(stderr, /main\.egg:(?!1\b)/);
  assert.match(node("--import", "eggc/register", "b.egg").stderr, /b\.egg:2\n nope/);
});
