// Reads and writes files by the native command's rules, which docs/command-line.md states.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { absolute } from "../hosts.js";
import { cannot } from "./terminal.js";

/** One byte more than a source may have, so that endless input is refused too. */
const MOST_BYTES = 64 * 2 ** 20 + 1;
const MOST_LINKS = 40;

/** @param {string} path */
function stat(path) {
  try {
    return path === "-" ? fs.fstatSync(0) : fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** Reads a file, or standard input for `-`. @param {string} path */
export async function read(path) {
  const file = stat(path);
  try {
    if (path !== "-" && file?.isFile() && file.size < MOST_BYTES) return fs.readFileSync(path);
    const chunks = [];
    let length = 0;
    for await (const chunk of path === "-" ? process.stdin : fs.createReadStream(path)) {
      chunks.push(chunk);
      if ((length += chunk.length) >= MOST_BYTES) break;
    }
    return Buffer.concat(chunks);
  } catch (cause) {
    throw cannot("read", path, cause);
  }
}

/** Where a path leads: the file behind any links, and the descriptor if it names one. @param {string} path */
export function locate(path) {
  let target = absolute(path);
  for (let links = 0; links < MOST_LINKS; links++) {
    if (["/dev/fd", `/proc/${process.pid}/fd`].includes(dirname(target)))
      return { target, descriptor: Number(basename(target)), isStream: true };
    try {
      target = absolute(resolve(dirname(target), fs.readlinkSync(target)));
    } catch {
      break;
    }
  }
  const file = stat(target);
  return { target, isStream: Boolean(file && !file.isFile() && !file.isDirectory()) };
}

/** @param {string} path */
export const namesFolder = (path) =>
  /(^|[/\\])\.{0,2}$/.test(path) || Boolean(path !== "-" && stat(path)?.isDirectory());

/** @param {string} output @param {string[]} inputs */
export function isSource(output, inputs) {
  const { target } = locate(output);
  const file = stat(target);
  const isSame = (/** @type {fs.Stats | undefined} */ input) =>
    input?.dev === file?.dev && input?.ino === file?.ino;
  return (
    Boolean(file?.isFile()) && (/\.(egg|seqalt)$/i.test(target) || inputs.map(stat).some(isSame))
  );
}

/** Gets every file ready first, and changes them only once all are. @param {[string, string | Uint8Array][]} files */
export function replaceAll(files) {
  /** @type {string[]} */
  const drafts = [];
  /** @template T @param {string} path @param {() => T} action */
  function attempt(path, action) {
    try {
      return action();
    } catch (cause) {
      throw cannot("write", path, cause);
    }
  }
  try {
    const commits = files.map(([path, contents]) =>
      attempt(path, () => stage(path, contents, drafts)),
    );
    commits.forEach((commit, index) => attempt(files[index][0], commit));
  } finally {
    for (const draft of drafts) fs.rmSync(draft, { force: true });
  }
}

/** Returns the last step of writing a file. @param {string} path @param {string | Uint8Array} contents @param {string[]} drafts */
function stage(path, contents, drafts) {
  const { target, descriptor, isStream } = locate(path);
  if (isStream)
    return () => writeStream(descriptor ?? fs.openSync(target, "a"), Buffer.from(contents));
  const old = fs.statSync(target, { throwIfNoEntry: false });
  if (old && !(old.mode & 0o222)) throw new Error("the file is read-only");
  if (old) fs.accessSync(target, fs.constants.W_OK);
  const inPlace = () => fs.writeFileSync(target, contents);
  const draft = join(dirname(target), `.eggc-${Math.random().toString(36).slice(2)}`);
  try {
    fs.mkdirSync(dirname(target), { recursive: true });
    const file = fs.openSync(draft, "wx", old?.mode);
    drafts.push(draft);
    fs.writeFileSync(file, contents);
    const made = fs.fstatSync(file);
    fs.closeSync(file);
    if (old && (old.uid !== made.uid || old.gid !== made.gid))
      fs.chownSync(draft, old.uid, old.gid);
    if (old) fs.chmodSync(draft, old.mode);
  } catch (/** @type {any} */ error) {
    if (old && ["EACCES", "EPERM"].includes(error.code)) return inPlace;
    throw error;
  }
  return old && old.nlink > 1 ? inPlace : () => fs.renameSync(draft, target);
}

/** A pipe may be full for a moment, or its reader may have left. @param {number} descriptor @param {Buffer} bytes */
function writeStream(descriptor, bytes) {
  for (let written = 0; written < bytes.length;) {
    try {
      written += fs.writeSync(descriptor, bytes, written);
    } catch (/** @type {any} */ error) {
      if (error.code === "EPIPE") return;
      if (error.code !== "EAGAIN") throw error;
    }
  }
}
