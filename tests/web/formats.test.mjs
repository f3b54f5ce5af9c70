// Every golden program gives its expected result in each format, minified or not.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { format } from "node:util";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { ROOT, eggc, launchChromium, scratchFolder, serveFolder } from "./support.mjs";

const scratch = scratchFolder();
const page = await (await launchChromium()).newPage();
writeFileSync(join(scratch, "index.html"), "");
await page.goto(await serveFolder(scratch));

const IMPORTER = `const { parentPort } = require("node:worker_threads");
  parentPort.on("message", (url) => {
    let output = "";
    console.log = (value) => void (output += require("node:util").format(value) + "\\n");
    import(url).then(() => "", String).then((error) => parentPort.postMessage({ output, error }));
  });`;
let importer;
after(() => importer?.terminate());

/** Each runs a built file, and returns what it printed and threw. */
const RUNNERS = {
  script(file) {
    let output = "";
    try {
      runInNewContext(readFileSync(`${file}.js`, "utf8"), {
        console: { log: (value) => void (output += format(value) + "\n") },
      });
      return { output };
    } catch (error) {
      return { output, error: String(error) };
    }
  },

  async esm(file, mayChangeHost) {
    importer ??= new Worker(IMPORTER, { eval: true });
    importer.postMessage(pathToFileURL(`${file}.mjs`).href);
    const [result] = await once(importer, "message");
    if (mayChangeHost) importer = void (await importer.terminate());
    return result;
  },

  // A frame loads far sooner than a page does.
  html: (file) =>
    page.evaluate(
      async (src) => {
        const frame = Object.assign(document.createElement("iframe"), { src, hidden: true });
        await new Promise((loaded) =>
          document.body.replaceChildren(Object.assign(frame, { onload: loaded })),
        );
        const textOf = (id) => frame.contentDocument.getElementById(id).textContent;
        // The indented lines tell where the error is.
        return { output: textOf("output"), error: textOf("error").replace(/(\n {4}.*)*\n$/, "") };
      },
      `${file.slice(scratch.length)}.html`,
    ),
};

/** The programs under a folder that have an expected result, and parse. */
function goldenPrograms(folder, extension) {
  const results = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".out"));
  const programs = results.map((file) => ({
    name: file.slice(0, -4),
    expected: readFileSync(join(folder, file), "utf8"),
  }));
  return programs
    .filter(({ expected }) => expected !== "!! rejected\n")
    .map((program) => ({ ...program, source: join(folder, program.name + extension) }));
}

for (const [folder, extension] of [
  ["egg", ".egg"],
  ["examples", ".egg"],
  ["seqalt", ".seqalt"],
]) {
  const programs = goldenPrograms(join(ROOT, "fixtures", folder), extension);
  const formats = Object.keys(RUNNERS).filter((name) => name !== "esm" || extension === ".egg");

  for (const [name, flags] of formats.flatMap((name) => [
    [name, []],
    [name, ["--minify"]],
  ])) {
    test(`${folder} as ${name} ${flags}`, async () => {
      assert.ok(programs.length > 5);
      const built = join(scratch, folder + name + flags);
      eggc(
        "build",
        ...programs.map(({ source }) => source),
        "--out-dir",
        built,
        "--format",
        name,
        ...flags,
      );
      for (const program of programs) {
        const mayChangeHost = /constructor|proto/.test(readFileSync(program.source, "utf8"));
        const { output, error } = await RUNNERS[name](join(built, program.name), mayChangeHost);
        const shown = /^!! \w+$/m.test(program.expected) ? error.split(":")[0] : error;
        assert.equal(output + (error ? `!! ${shown}\n` : ""), program.expected, program.name);
      }
    });
  }
}
