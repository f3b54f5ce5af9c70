// Reads the command line, in the native command's spelling.
import { parseArgs } from "node:util";
import { Stop } from "./terminal.js";

/**
 * Each option: its placeholder if it takes a value, and what it does.
 * @type {Record<string, { value?: string, short?: string, only?: string[], help: string }>}
 */
const OPTIONS = {
  code: { short: "e", value: "CODE", help: "Take the program from the command line" },
  output: { short: "o", value: "OUT", help: "Write to this file instead of standard output" },
  format: { value: "FORMAT", help: "script, esm or html [default: by the extension of OUT]" },
  minify: { help: "Print compactly, with short local names" },
  optimize: { short: "O", help: "Put speed before looks" },
  comments: { help: "Carry the program's comments over" },
  "source-map": {
    only: ["file", "inline"],
    help: "Write a source map beside the output, or with =inline into it",
  },
  "deny-warnings": { help: "Fail, and write nothing, for a program with warnings" },
  interpret: { help: "Run the reference interpreter instead of compiled code" },
  import: {
    value: "MODULE",
    help: "Add the named exports of a JavaScript file or package; may be repeated",
  },
  encoding: {
    value: "LABEL",
    help: "The encoding of files that have no byte-order mark [default: utf-8]",
  },
  language: { value: "NAME", help: "egg or seqalt [default: by the file's extension, else egg]" },
  "message-format": { value: "FORMAT", only: ["human", "json"], help: "human or json" },
  check: { help: "Change nothing; show a diff, and fail if there is one" },
  width: { value: "N", help: "How long a line may be [default: 80]" },
  stdio: { help: "Does nothing, but some editors pass it" },
  help: { short: "h", help: "Print help" },
};

const COMMON = ["encoding", "language", "message-format", "help"];

/** @type {Record<string, { about: string, operands: string, options: string[], example: string }>} */
const COMMANDS = {
  build: {
    about: "Compile a program to JavaScript",
    operands: "<PATH>",
    options: [
      "code",
      "output",
      "format",
      "minify",
      "optimize",
      "comments",
      "source-map",
      "deny-warnings",
      "import",
      ...COMMON,
    ],
    example: "eggc build primes.egg -o primes.mjs --source-map",
  },
  run: {
    about: "Compile a program and run it",
    operands: "<FILE> [WORD]...",
    options: ["code", "interpret", "optimize", "import", ...COMMON],
    example: "eggc run -e 'print(+(1, 2))'",
  },
  check: {
    about: "Report errors and likely mistakes, without running anything",
    operands: "<PATH>...",
    options: ["import", ...COMMON],
    example: "eggc check primes.egg",
  },
  fmt: {
    about: "Lay programs out in the usual style",
    operands: "<PATH>...",
    options: ["check", "width", ...COMMON],
    example: "eggc fmt src --check",
  },
  lsp: {
    about: "Serve an editor, by the Language Server Protocol",
    operands: "",
    options: ["stdio", "help"],
    example: "eggc lsp",
  },
  ast: {
    about: "Print a program's syntax tree as JSON",
    operands: "<FILE>",
    options: ["code", ...COMMON],
    example: "eggc ast -e '+(1, x)'",
  },
};

const NATIVE_ONLY = [
  "diff",
  "fuzz",
  "grade",
  "playground",
  "repl",
  "completions",
  "--out-dir",
  "--watch",
  "--node",
];

/** @param {string} what */
export function needsNative(what) {
  return new Stop(
    2,
    `${what} needs the native eggc binary, which \`cargo install\` builds from eggc's source; this is the npm package`,
  );
}

/** @param {string[][]} rows */
const table = (rows) => rows.map(([name, text]) => `  ${name.padEnd(27)}${text}\n`).join("");

/** @param {string} [name] */
export function help(name = "") {
  const command = Object.hasOwn(COMMANDS, name) && COMMANDS[name];
  const all = Object.entries(COMMANDS);
  if (!command)
    return `Compiles Egg, the small language of Eloquent JavaScript, to exact, readable JavaScript

Usage: eggc <COMMAND>

Commands:
${table(all.map(([name, { about }]) => [name, about]))}
The native binary also has ${NATIVE_ONLY.join(", ")}.

Examples:
${all.map(([, { example }]) => `  ${example}\n`).join("")}`;
  const rows = command.options.map((name) => [
    `${spelling(name)} ${OPTIONS[name].value ?? ""}`,
    OPTIONS[name].help,
  ]);
  return `${command.about}\n\nUsage: eggc ${name} [OPTIONS] ${command.operands}\n\nOptions:\n${table(rows)}\nExamples:\n  ${command.example}\n`;
}

/** @param {string} name */
function spelling(name) {
  const { short } = OPTIONS[name];
  return name === "code" ? "-e" : `${short ? `-${short}, ` : ""}--${name}`;
}

/**
 * @typedef {object} Arguments
 * @property {Record<string, string | undefined>} options One without a value has "".
 * @property {string[]} imports
 * @property {string[]} operands
 */

/** @param {string} name The command. @param {string[]} args @returns {Arguments} */
export function parse(name, args) {
  if (NATIVE_ONLY.includes(name)) throw needsNative(`\`eggc ${name}\``);
  if (!Object.hasOwn(COMMANDS, name))
    throw new Stop(2, `unrecognized subcommand '${name}'; see --help`);
  const command = COMMANDS[name];
  const config = command.options.map((option) => {
    const { value, short } = OPTIONS[option];
    return [option, { type: value ? "string" : "boolean", ...(short && { short }) }];
  });
  const { tokens = [] } = parseArgs({
    args,
    options: Object.fromEntries(config),
    strict: false,
    tokens: true,
  });

  /** @type {Arguments} */
  const { options, imports, operands } = { options: {}, imports: [], operands: [] };
  let [followsDashes, hasPlainOperand, lastIndex] = [false, false, -1];
  for (const token of tokens) {
    const isNumber = name === "run" && token.kind === "option" && /^-\d/.test(args[token.index]);
    if (token.kind === "option-terminator") followsDashes = true;
    else if (token.kind === "positional" || isNumber) {
      if (token.index !== lastIndex) operands.push(args[token.index]);
      hasPlainOperand ||= !followsDashes || name !== "run";
    } else if (token.name === "import") imports.push(valueOf(token, command.options));
    else if (token.name in options)
      throw new Stop(2, `the argument '${token.rawName}' cannot be used multiple times`);
    else options[token.name] = valueOf(token, command.options);
    lastIndex = token.index;
  }

  if ("code" in options && hasPlainOperand)
    throw new Stop(2, `the argument '${command.operands}' cannot be used with '-e <CODE>'`);
  if (!("code" in options || "help" in options) && command.operands && operands.length === 0)
    throw new Stop(2, `the following required arguments were not provided: ${command.operands}`);
  if (operands.length > 1 && !command.operands.endsWith("..."))
    throw name === "build"
      ? needsNative("building several files with --out-dir")
      : new Stop(2, `unexpected argument '${operands[1]}' found`);
  return { options, imports, operands };
}

/** @param {{ name: string, rawName: string, value?: string, inlineValue?: boolean }} token @param {string[]} allowed */
function valueOf({ name, rawName, value, inlineValue }, allowed) {
  if (NATIVE_ONLY.includes(rawName)) throw needsNative(rawName);
  if (!allowed.includes(name)) throw new Stop(2, `unexpected argument '${rawName}' found`);
  const { value: placeholder, only } = OPTIONS[name];
  if (name === "width" && value !== undefined && !/^0*[1-9]\d*$/.test(value))
    throw new Stop(
      2,
      `invalid value '${value}' for '--width <N>': expected a whole number above 0`,
    );
  const isOption = name !== "code" && !inlineValue && /^-./.test(value ?? "");
  if (placeholder && (value === undefined || isOption))
    throw new Stop(
      2,
      `a value is required for '${rawName} <${placeholder}>' but none was supplied`,
    );
  if (value !== undefined && !(only ? only.includes(value) : placeholder))
    throw new Stop(
      2,
      `invalid value '${value}' for '${rawName}'${only ? `: expected ${only.join(" or ")}` : ""}`,
    );
  return value ?? "";
}
