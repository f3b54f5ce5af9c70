// How a long-lived Node process talks to eggc: lines of JSON on descriptor 3, which leaves standard
// input and output to the program. The native binary for Windows has a loopback connection instead.
import { Socket, connect } from "node:net";
import { toJson } from "./errors.js";

// eggc takes an exit without a greeting to mean that this Node will not do.
if (Number.parseInt(process.versions.node) < 20) process.exit(2);

const [port, password = ""] = process.env.EGGC_CHANNEL?.split(" ") ?? [];
delete process.env.EGGC_CHANNEL;

const socket = port
  ? connect({ host: "127.0.0.1", port: Number(port), noDelay: true })
  : new Socket({ fd: 3 });
await new Promise((sent) => socket.write(`${password}\n`, sent));

/**
 * Answers each request with what `handle` returns, until eggc hangs up.
 * @param {(request: any) => unknown} handle
 */
export async function serve(handle) {
  // Newer versions of `readline` also end a line at U+2028, which JSON leaves as it is.
  let unfinished = "";
  for await (const chunk of socket.setEncoding("utf8")) {
    const lines = chunk.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop();
    for (const line of lines) socket.write(toJson(await handle(JSON.parse(line))) + "\n");
  }
}
