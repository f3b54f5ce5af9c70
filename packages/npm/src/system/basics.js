// The calls that are answered at once: files, the standard streams, and facts about the process.
import { fs, isNode, isWindows, require } from "./builtins.js";

const CHUNK = 1 << 16;

/** @param {import("node:fs").Dirent | import("node:fs").BigIntStats} entry */
function kindOf(entry) {
  if (entry.isSymbolicLink()) return "link";
  if (entry.isDirectory()) return "folder";
  return entry.isFile() ? "file" : "other";
}

/** @template T @param {number} descriptor @param {(descriptor: number) => T} use */
function closing(descriptor, use) {
  try {
    return use(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** @param {number} milliseconds */
function sleep(milliseconds) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Waits for a stream that someone has made non-blocking. @param {() => number} transfer */
function patiently(transfer) {
  for (;;) {
    try {
      return transfer();
    } catch (/** @type {any} */ error) {
      if (error.code !== "EAGAIN" && error.code !== "EINTR") throw error;
      sleep(2);
    }
  }
}

/** @param {number} descriptor @param {number} most */
function readSome(descriptor, most) {
  const buffer = Buffer.allocUnsafe(most);
  try {
    return buffer.subarray(
      0,
      patiently(() => fs.readSync(descriptor, buffer)),
    );
  } catch (/** @type {any} */ error) {
    // That is how a pipe ends on Windows.
    if (error.code === "EOF") return buffer.subarray(0, 0);
    throw error;
  }
}

/** @param {number} descriptor @param {Uint8Array} bytes */
function writeAll(descriptor, bytes) {
  for (let done = 0; done < bytes.length;)
    done += patiently(() => fs.writeSync(descriptor, bytes, done));
}

/** @param {number} descriptor @returns {boolean} */
function isTerminal(descriptor) {
  // Most streams can be ruled out without loading `tty`.
  return (
    (isWindows || fs.fstatSync(descriptor).isCharacterDevice()) &&
    require("node:tty").isatty(descriptor)
  );
}

/** @type {import("node:tty").WriteStream[]} */
const screens = [];

/** @param {number} descriptor */
function screenOf(descriptor) {
  return (screens[descriptor] ??= new (require("node:tty").WriteStream)(descriptor));
}

/** Standard output if that is a terminal, or else standard error if that is. */
export function findScreen() {
  const descriptor = [1, 2].find(isTerminal);
  return descriptor === undefined ? undefined : screenOf(descriptor);
}

/** @typedef {{ program: string, args: string[], without: string[], folder?: string }} Launch */

/** The arguments of `spawn`. @param {Launch} launch @param {object} options @returns {[string, string[], any]} */
export function spawning({ program, args, without, folder }, options) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !without.includes(name)),
  );
  options = { env, cwd: folder ?? undefined, ...options };
  if (!isWindows || !/\.(cmd|bat)$/i.test(program)) return [program, args, options];
  // Only cmd.exe runs these. In quotes all is text to it but `%`, which an empty substring defuses.
  const quote = (/** @type {string} */ word) =>
    `"${word.replace(/(\\*)("|$)/g, "$1$1$2$2").replaceAll("%", "%%cd:~,%")}"`;
  const line = `"${[program, ...args].map(quote).join(" ")}"`;
  const shell = process.env.ComSpec ?? "cmd.exe";
  return [
    shell,
    ["/v:off", "/d", "/s", "/c", line],
    { ...options, windowsVerbatimArguments: true },
  ];
}

/** @type {import("./instance.js").Calls} */
export const basics = {
  arguments: () => process.argv.slice(2),
  variable: (name) => process.env[name],
  home: () => require("node:os").homedir(),
  temporaryFolder: () => require("node:os").tmpdir(),
  cores: () => require("node:os").availableParallelism(),
  isWindows: () => isWindows,
  ownNode: () => (isNode ? process.execPath : null),
  now: () => process.uptime(),
  sleep,
  random: () => Math.floor(Math.random() * 2 ** 53),

  urlOf: (path) => require("node:url").pathToFileURL(path).href,
  pathOfUrl: (url) => require("node:url").fileURLToPath(url),
  // Elsewhere than on Windows, `..` after a link cannot be resolved by looking at the text.
  absolute: (path) =>
    isWindows
      ? require("node:path").resolve(path)
      : path.startsWith("/")
        ? path
        : `${process.cwd()}/${path}`,
  canonicalize: (path) => fs.realpathSync.native(path),
  readLink: (path) => fs.readlinkSync(path),
  list: (folder) =>
    fs.readdirSync(folder, { withFileTypes: true }).map((it) => [it.name, kindOf(it)]),

  metadata(path) {
    // On Windows a file's number takes all 64 bits.
    const file = fs.statSync(path, { bigint: true });
    return {
      kind: kindOf(file),
      isReadOnly: (file.mode & 0o222n) === 0n,
      hasOtherNames: file.nlink > 1n,
      identity: file.ino ? `${file.dev} ${file.ino}` : null,
      modified: String(file.mtimeNs),
    };
  },

  read: (path, most) =>
    closing(fs.openSync(path, "r"), (file) => {
      const size = Math.max(fs.fstatSync(file).size, CHUNK);
      /** @type {Buffer[]} */
      const chunks = [];
      for (let chunk; most > 0 && (chunk = readSome(file, Math.min(size, most))).length > 0;) {
        chunks.push(chunk);
        most -= chunk.length;
      }
      return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    }),

  create: (path, isOrdinary, model, bytes) =>
    closing(fs.openSync(path, "wx", isOrdinary ? 0o666 : 0o600), (file) => {
      if (model !== null && !isWindows) {
        const [old, own] = [fs.statSync(model), fs.fstatSync(file)];
        if (old.uid !== own.uid || old.gid !== own.gid) fs.fchownSync(file, old.uid, old.gid);
        fs.fchmodSync(file, old.mode);
      }
      writeAll(file, bytes);
    }),

  overwrite: (path, bytes) =>
    closing(fs.openSync(path, fs.constants.O_WRONLY), (file) => {
      writeAll(file, bytes);
      fs.ftruncateSync(file, bytes.length);
    }),

  append: (path, bytes) => closing(fs.openSync(path, "a"), (file) => writeAll(file, bytes)),
  checkWritable: (path) => fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY)),
  createFolders: (path) => void fs.mkdirSync(path, { recursive: true }),
  createPrivateFolder: (path) => fs.mkdirSync(path, { mode: 0o700 }),
  rename: (from, to) => fs.renameSync(from, to),
  removeDraft: (path) => fs.rmSync(path, { force: true }),

  isTerminal,
  columns: () => findScreen()?.columns,
  readInput: () => readSome(0, CHUNK),
  write(descriptor, bytes) {
    // A Windows console would take plain bytes for text in its own code page.
    if (isWindows && isTerminal(descriptor)) screenOf(descriptor).write(Buffer.from(bytes));
    else writeAll(descriptor, bytes);
  },

  output(launch) {
    const { error, stdout } = require("node:child_process").spawnSync(...spawning(launch, {}));
    if (error) throw error;
    return stdout;
  },
};
