// Answers one request on a large stack. Only a worker can have one, and only a process can be
// waited for.
import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { deserialize, serialize } from "node:v8";
import { Worker, parentPort, workerData } from "node:worker_threads";
import { LARGE_STACK } from "./system/builtins.js";
import { ask } from "./node-engine.js";

if (parentPort) parentPort.postMessage(ask(workerData[0], workerData[1]));
else {
  const workerData = deserialize(await buffer(process.stdin));
  const worker = new Worker(new URL(import.meta.url), { workerData, ...LARGE_STACK });
  const [reply] = await once(worker, "message");
  process.stdout.write(serialize(reply));
}
