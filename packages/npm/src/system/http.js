// The calls of the playground's server. Requests are answered one at a time.
import { on, once } from "node:events";
import { require } from "./builtins.js";
import { Both } from "./instance.js";

/** The requests whose bodies have come, each with its response. @type {AsyncIterator<any[]>} */
let requests;
/** @type {import("node:http").ServerResponse} */
let waiting;

/** @type {import("./instance.js").Calls} */
export const http = {
  async listen(port, largestBody) {
    /** @type {import("node:http").Server} */
    const server = require("node:http").createServer();
    await once(server.listen(port, "127.0.0.1"), "listening");
    // A client may stop sending before it has its answer.
    Object.assign(server, { httpAllowHalfOpen: true });
    server.on("request", (request, response) => {
      const { method, url: target, headers, socket } = request;
      const head = {
        method,
        target,
        host: headers.host,
        origin: headers.origin,
        port: socket.localPort,
      };
      let body = Buffer.alloc(0);
      request.on(
        "data",
        (chunk) => body.length > largestBody || (body = Buffer.concat([body, chunk])),
      );
      request.on("end", () => server.emit("whole", new Both(head, body), response));
    });
    requests = on(server, "whole");
    return /** @type {import("node:net").AddressInfo} */ (server.address()).port;
  },

  /** Sends the response to the last request, if there was one, and waits for the next. */
  async respond(response) {
    if (response) waiting.writeHead(response.status, response.headers.flat()).end(response.body);
    const { value } = await requests.next();
    waiting = value[1];
    return value[0];
  },
};
