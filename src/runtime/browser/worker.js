// A way to run: in a Web Worker, so that a program that never ends cannot freeze the playground.
import { answer, open, referenceRun } from "./reader.js";
import { runProgram } from "./run.js";

// A reader's code may replace the global one.
const reply = postMessage.bind(globalThis);

addEventListener("message", async ({ data: request }) => {
  if ("setup" in request) reply(await open(request.setup, (step) => reply({ step })));
  else if (request.isReference) reply(referenceRun(request));
  else if ("program" in request) reply(await answer(request));
  else runProgram(request, reply);
});
