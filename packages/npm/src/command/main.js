#!/usr/bin/env node
// The package's `eggc` command.
import { require } from "../node-engine.js";
import { help, parse } from "./arguments.js";
import * as commands from "./commands.js";
import { Stop, print, report, tell } from "./terminal.js";

/** @param {string[]} words @returns {Promise<void | (() => Promise<void>)>} What is left to do. */
async function main([name, ...rest]) {
  if (name === "--version" || name === "-V")
    return print(`eggc ${require("../package.json").version}\n`);
  if (["--help", "-h", "help"].includes(name)) return print(help(rest[0]));
  if (name === undefined) {
    tell(help());
    throw new Stop(2);
  }
  const args = parse(name, rest);
  return "help" in args.options ? print(help(name)) : Reflect.get(commands, name)(args);
}

const program = await main(process.argv.slice(2)).catch((stop) => {
  process.exitCode = report(stop);
});
await program?.();
