// Shows a program's output and its error on the page, as text.
import { formatLine } from "./inspect.js";

const log = console.log;
console.log = (value) => {
  log(value);
  document.getElementById("output")?.append(formatLine(value) + "\n");
};

addEventListener("error", ({ error, message }) => {
  document.getElementById("error")?.append(error instanceof Error ? String(error) : message);
});
