// A way to run: in a Web Worker, so that a program that never ends cannot freeze the playground.
import { answer, open } from "./reader.js";
import { runProgram } from "./run.js";

// A reader's code may replace the global one.
const reply = postMessage.bind(globalThis);

addEventListener("message", async ({ data: request }) => {
  if ("files" in request) reply(open(request.files));
  else if ("program" in request) reply(await answer(request));
  else runProgram(request, reply);
});
