// The commands. Each reads its input, asks the compiler, and writes what comes back.
import { dirname } from "node:path";
import { textOf } from "../engine.js";
import { absolute, findHost, importedByUrl, importedFrom, pathBetween } from "../hosts.js";
import { LARGE_STACK, askDeep } from "../node-engine.js";
import { runJob } from "../runner/run.js";
import { isSource, locate, namesFolder, read, replaceAll } from "./files.js";
import { needsNative } from "./arguments.js";
import { isFolder, search } from "./search.js";
import { Stop, cannot, formatMessages, hasColor, print, report, tell } from "./terminal.js";

/** @typedef {import("./arguments.js").Arguments} Arguments */

/** @param {string[]} names */
function findHosts(names) {
  return names.map((name) => {
    try {
      return findHost(name);
    } catch (/** @type {any} */ cause) {
      throw cause.errno ? cannot("read", name, cause) : new Stop(2, cause.message);
    }
  });
}

/** Reads a file, or without one the code of `-e`, and returns the means to ask about it. @param {string | undefined} file @param {Arguments["options"]} options */
async function open(file, options) {
  const { code = "", encoding, language } = options;
  const source = file === undefined ? code : await read(file);
  const filename = file === undefined ? "<code>" : file === "-" ? "<stdin>" : file;
  const isJson = options["message-format"] === "json";
  const optimize = "optimize" in options;
  const common = { optimize, filename, encoding, language, isJson, color: !isJson && hasColor() };

  /** @param {string} method @param {object} [request] */
  function attempt(method, request) {
    const reply = askDeep({ method, ...common, ...request }, source);
    if (reply.refusal)
      throw new Stop(2, reply.refusal.replace(/^(invalid value .* for ')/, "$1--"));
    return reply;
  }

  /** The same, but an error in the program ends the command. @type {typeof attempt} */
  function ask(method, request) {
    const reply = attempt(method, request);
    if (!reply.error) return reply;
    tell(formatMessages([reply.error], isJson).trimEnd() + "\n");
    throw new Stop(1);
  }
  return { filename, isJson, attempt, ask };
}

/** @param {Arguments} args */
export async function ast({ options, operands: [file] }) {
  await print((await open(file, options)).ask("syntaxTree").bytes);
}

/** @param {Arguments} args */
export async function check({ options, imports, operands }) {
  const request = {
    format: "script",
    isCheck: true,
    imports: findHosts(imports).map(importedByUrl),
  };
  const { files, problems } = search(operands, options.language);
  let [status, flawed] = [Math.max(0, ...problems.map(report)), 0];
  for (const file of files) {
    try {
      const { attempt, isJson } = await open(file, options);
      const { error, warnings } = attempt("compile", request);
      const findings = formatMessages(error ? [error] : warnings, isJson);
      if (!findings) continue;
      [status, flawed] = [Math.max(status, 1), flawed + 1];
      await (isJson ? print : tell)(findings);
    } catch (stop) {
      status = Math.max(status, report(stop));
    }
  }
  if (flawed > 0 && files.length > 1 && options["message-format"] !== "json")
    tell(`Found problems in ${flawed} of ${files.length} files.\n`);
  throw new Stop(status);
}

/** @param {Arguments} args */
export async function build({ options, imports, operands }) {
  const { output = "-", format, "source-map": mapPlace } = options;
  const [file] = operands;
  if (file && isFolder(file)) throw needsNative("building a folder with --out-dir");
  const { target, isStream } = output === "-" ? { target: "", isStream: true } : locate(output);
  // Node goes by the file behind a link, and a stream is taken to be in the current folder.
  const folder = isStream ? "." : dirname(target);
  const mapFile = mapPlace === undefined || mapPlace === "inline" ? undefined : `${output}.map`;
  const written = output === "-" ? [] : [output, ...(mapFile ? [mapFile] : [])];

  const { attempt, isJson } = await open(file, options);
  const { error, warnings, bytes, map } = attempt("compile", {
    format,
    output,
    minify: "minify" in options,
    comments: "comments" in options,
    imports: findHosts(imports).map((host) => importedFrom(folder, host)),
    sourceMap: mapPlace !== undefined,
    linksMap: true,
    mapPath: mapFile && pathBetween(folder, mapFile),
    sourcePath:
      file && file !== "-" ? pathBetween(mapFile ? dirname(mapFile) : folder, file) : undefined,
    writesFile: !isStream,
    outputIsFolder: namesFolder(output),
    overwrittenSource: written.find((path) => isSource(path, [...operands, ...imports])),
  });
  tell(formatMessages(error ? [error] : warnings, isJson));
  if (error || (warnings.length > 0 && "deny-warnings" in options)) throw new Stop(1);
  if (output === "-") await print(bytes);
  else
    replaceAll(
      mapFile
        ? [
            [mapFile, map],
            [output, bytes],
          ]
        : [[output, bytes]],
    );
}

/** @param {Arguments} args */
export async function fmt({ options, operands }) {
  const request = { isCheck: "check" in options, width: options.width && Number(options.width) };
  const { files, problems } = search(operands, "egg");
  const statuses = problems.map(report);
  /** @param {string} file */
  async function format(file) {
    const { bytes, isChanged, difference } = (await open(file, options)).ask("format", request);
    if (difference) await print(difference);
    else if (!request.isCheck && file === "-") await print(bytes);
    else if (isChanged) replaceAll([[file, bytes]]);
    return difference ? 1 : 0;
  }
  for (const file of files) statuses.push(await format(file).catch(report));
  throw new Stop(statuses.reduce((a, b) => Math.max(a, b), 0));
}

/** The server runs in a worker, which can have a stack that fits the limits. */
export async function lsp() {
  const { Worker } = await import("node:worker_threads");
  const worker = new Worker(new URL("server.js", import.meta.url), LARGE_STACK);
  process.stdin.on("data", (bytes) => worker.postMessage(bytes));
  process.stdin.on("end", () => worker.postMessage(null));
  process.stdout.on("error", () => process.exit(0));
  worker.on("message", ({ bytes, exit }) =>
    process.stdout.write(bytes, () => exit === null || process.exit(exit)),
  );
}

/** Returns the run itself, whose errors are the program's and not the command's. @param {Arguments} args */
export async function run({ options, imports, operands }) {
  const file = "code" in options ? undefined : operands.shift();
  const { ask, filename } = await open(file, options);
  const hosts = findHosts(imports).map(importedByUrl);
  const isInterpreted = "interpret" in options;
  const { bytes, isModule, language } = ask(isInterpreted ? "decode" : "compile", {
    imports: hosts,
  });
  const kind = isInterpreted ? "source" : isModule ? "module" : "script";
  process.argv.splice(1, Infinity, filename === file ? absolute(file) : filename, ...operands);

  /** @param {import("../runner/run.js").Mishap} mishap */
  function explain(mishap) {
    if (mishap.end === "hindered") throw new Stop(2, mishap.text);
    // The compiler's parser explains errors better than the interpreter's.
    ask(mishap.end === "threw" ? "failure" : "compile", {
      imports: hosts,
      failure: mishap,
      isInterpreted,
    });
    throw new Stop(1, `${filename} nests too deep for the interpreter`);
  }

  const job = { kind, text: textOf(bytes), language, imports: hosts.map(({ url }) => url) };
  return () =>
    runJob(job, (mishap) => {
      try {
        explain(mishap);
      } catch (stop) {
        process.exitCode = report(stop);
      }
      process.exit();
    });
}
