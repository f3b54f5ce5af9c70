import { resolve } from "node:path";
import { rollupPlugin } from "./rollup.js";

/** @param {import("./compile.js").Options} [options] @returns {import("vite").Plugin} */
export default function egg(options = {}) {
  /** The host files of each Egg file. @type {Map<string, string[]>} */
  const hosts = new Map();
  /** @type {import("vite").FSWatcher | undefined} */
  let watcher;

  /** @type {{ name: string }} */
  const hooks = rollupPlugin(options, (file, hostFiles) => {
    hosts.set(file, hostFiles);
    watcher?.add(hostFiles);
  });
  return {
    ...hooks,
    enforce: "pre",

    // A build bundles workers apart, with plug-ins of their own.
    config: () => ({ worker: { plugins: () => [egg(options)] } }),

    configureServer(server) {
      watcher = server.watcher;
      // When an import changes, Vite keeps the importer's code. But a host's names are compiled in.
      watcher.on("all", (_, changed) => {
        for (const [file, hostFiles] of hosts)
          if (hostFiles.includes(resolve(changed))) server.watcher.emit("change", file);
      });
      // Without `import` in its address, a worker's entry would be served as it is.
      server.middlewares.use((request, _, next) => {
        request.url = request.url?.replace(/\.egg\?(?=worker_file)/i, "$&import&");
        next();
      });
    },
  };
}
