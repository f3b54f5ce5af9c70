// Finds the programs in files and folders by the native command's rules.
import { readdirSync, realpathSync, statSync } from "node:fs";
import { sep } from "node:path";
import { absolute } from "../hosts.js";
import { Stop, cannot } from "./terminal.js";

/** @param {string} path */
export function isFolder(path) {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/**
 * Each file once, and in a folder's place the reason why it could not be read.
 * @param {string[]} paths @param {string} [language]
 */
export function search(paths, language) {
  const endings = language === "egg" || language === "seqalt" ? [language] : ["egg", "seqalt"];
  const ending = new RegExp(`.\\.(${endings.join("|")})$`, "i");
  const searched = new Set();
  /** @type {Stop[]} */
  const problems = [];

  /** Links wait their turn, so that a folder keeps its own name. @param {string} root */
  function walk(root) {
    const [waiting, found] = [[root], /** @type {string[]} */ ([])];
    for (let folder; (folder = waiting.shift());) {
      try {
        const here = realpathSync.native(folder);
        if (searched.has(here)) continue;
        searched.add(here);
        for (const entry of readdirSync(folder, { withFileTypes: true })) {
          const path = folder + (folder.endsWith(sep) ? "" : sep) + entry.name;
          if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
          if (entry.isDirectory()) waiting.unshift(path);
          else if (!isFolder(path)) found.push(...(ending.test(entry.name) ? [path] : []));
          else if (!(here + sep).startsWith(realpathSync.native(path).replace(/[/\\]?$/, sep)))
            waiting.push(path);
        }
      } catch (cause) {
        problems.push(cannot("search", folder, cause));
      }
    }
    const key = (/** @type {string} */ path) => Buffer.from(path.replaceAll(sep, "\0"));
    return found.sort((a, b) => Buffer.compare(key(a), key(b)));
  }

  const seen = new Set();
  const all = paths.flatMap((path) => (isFolder(path) ? walk(path) : [path]));
  const files = all.filter((file) => !seen.has(absolute(file)) && seen.add(absolute(file)));
  if (files.length + problems.length === 0)
    throw new Stop(
      2,
      `cannot find programs in ${paths[0]}: no file ends in .${endings.join(" or .")}`,
    );
  return { files, problems };
}
