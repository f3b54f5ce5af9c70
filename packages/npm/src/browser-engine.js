// The compiler in a page or a worker.
import { start } from "./engine.js";

const response = await fetch(new URL("./eggc.wasm", import.meta.url));
if (!response.ok) throw new Error(`eggc cannot load ${response.url}: status ${response.status}`);

// Unlike `compileStreaming`, this works whatever type the server gives the file.
const module = await WebAssembly.compile(await response.arrayBuffer());

export const ask = start(() => new WebAssembly.Instance(module));
