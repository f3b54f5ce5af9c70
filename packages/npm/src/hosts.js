// Finds host modules under Node.
import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { require } from "./node-engine.js";

/** @typedef {import("./engine.js").Host & { url: string, file?: string }} FoundHost */

/** The path from the root, with links resolved in the folders that exist. @param {string} path @returns {string} */
export function absolute(path) {
  const full = resolve(path);
  try {
    return join(realpathSync.native(dirname(path)), basename(path));
  } catch {
    return dirname(full) === full ? full : join(absolute(dirname(full)), basename(full));
  }
}

/** The way from a folder to a file, with `/`. @param {string} folder @param {string} file */
export function pathBetween(folder, file) {
  return relative(absolute(join(folder, "x")).slice(0, -1), absolute(file)).replaceAll(sep, "/");
}

/** @param {string} file @returns {FoundHost} */
function readHost(file, url = pathToFileURL(absolute(file)).href) {
  return { file, url, filename: file, source: readFileSync(file, "utf8") };
}

/** A file, or else a package as `import` finds it from the current folder. @param {string} name @returns {FoundHost} */
export function findHost(name) {
  const isFile = statSync(name, { throwIfNoEntry: false })?.isFile();
  if (isFile || isAbsolute(name) || /^[.-]/.test(name)) return readHost(name);
  const script = readFileSync(new URL("runner/package.js", import.meta.url), "utf8");
  const args = ["--input-type=module", "--eval", script, "--", name];
  // An `--import eggc/register` there would come back here.
  const env = { ...process.env, EGGC_IMPORTS: "" };
  const found = JSON.parse(
    require("node:child_process").execFileSync(process.execPath, args, { env }),
  );
  if (found.kind === "builtIn") return { url: name, package: name, names: found.names };
  if (found.kind === "file") return { ...readHost(found.file, found.url), package: name };
  throw new Error(
    `cannot read ${name}: there is no such file, and no such package is installed here`,
  );
}

/** The module as code in `folder` has to name it. @param {string} folder @param {FoundHost} host */
export function importedFrom(folder, host) {
  const path = host.package ? undefined : pathBetween(folder, host.file ?? "");
  // On Windows there is no way from one drive to another.
  return path && !isAbsolute(path)
    ? { ...host, path }
    : { ...host, specifier: host.package ?? host.url };
}

/** The module as code anywhere can name it. @param {FoundHost} host */
export const importedByUrl = (host) => ({ ...host, specifier: host.url });
