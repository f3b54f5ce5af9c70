// The calls of `--watch`.
import { fs } from "./builtins.js";
import { after } from "./processes.js";

/** @type {Map<string, import("node:fs").FSWatcher>} */
const watchers = new Map();
let hasChanged = false;
let onChange = () => {};

/** @type {import("./instance.js").Calls} */
export const watching = {
  watch(folder, draftPrefix) {
    const watcher = fs.watch(String(folder), (_, name) => {
      if (name?.startsWith(draftPrefix)) return;
      hasChanged = true;
      onChange();
    });
    // The next look comes in any case.
    watchers.set(
      folder,
      watcher.on("error", () => {}),
    );
  },

  unwatch(folder) {
    watchers.get(folder)?.close();
    watchers.delete(folder);
  },

  async changes(limit) {
    if (!hasChanged)
      await new Promise((resolve) => {
        const timer = after(limit, () => resolve(null));
        onChange = () => resolve(clearTimeout(timer));
      });
    const result = hasChanged;
    hasChanged = false;
    return result;
  },
};
