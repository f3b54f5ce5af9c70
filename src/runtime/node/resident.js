// A way to run: a Node process that stays, and answers one request after another. Its argument names
// a file in `services/`, which does the answering. `src/system/launcher/resident.rs` is the other side.
//
// Requests and replies are lines of JSON on descriptor 3, which leaves standard input and output to
// the programs. The native binary for Windows has a loopback connection instead.
import "./version.js";
import { Socket, connect } from "node:net";
import { toJson } from "../json.js";

/**
 * @typedef {object} Service
 * @property {(request: any) => Promise<unknown>} answer
 * @property {() => void} [finish] Hears that eggc has hung up.
 */

const [serviceName] = process.argv.splice(2);
const [port, password = ""] = process.env.EGGC_CHANNEL?.split(" ") ?? [];
delete process.env.EGGC_CHANNEL;

const socket = port
  ? connect({ host: "127.0.0.1", port: Number(port), noDelay: true })
  : new Socket({ fd: 3 });
// The first line says that this process is ready.
await new Promise((sent) => socket.write(`${password}\n`, sent));

/** @type {Service} */
const service = await import(`./services/${serviceName}.js`);

// Newer versions of `readline` also end a line at U+2028, which JSON leaves as it is.
let unfinished = "";
for await (const chunk of socket.setEncoding("utf8")) {
  const lines = chunk.split("\n");
  lines[0] = unfinished + lines[0];
  unfinished = lines.pop();
  for (const line of lines) {
    const reply = await service.answer(JSON.parse(line));
    socket.write(`${toJson(reply)}\n`);
  }
}
service.finish?.();
