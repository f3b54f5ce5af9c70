// Shows a program's output and its error on the page, as text.
import { formatLine } from "./inspect.js";

const log = console.log;
console.log = (...values) => {
  log(...values);
  const line = values.map((value) => formatLine(value)).join(" ");
  document.getElementById("output")?.append(line + "\n");
};

addEventListener("error", ({ error, message }) => {
  document.getElementById("error")?.append(error instanceof Error ? String(error) : message);
});
