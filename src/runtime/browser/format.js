// What Node's `console.log` writes for several values, of which the first may be a format such as "%s: %d".
import { formatLine, formatValue } from "./inspect.js";

const { JSON, Number, Object, String } = globalThis;

/** @type {Record<string, (value: any) => string>} */
const CONVERSIONS = {
  s: (value) => (typeof value === "function" ? String(value) : asText(value)),
  d: (value) => formatLine(Number(value)),
  i: (value) => formatLine(Number.parseInt(value)),
  f: (value) => formatLine(Number.parseFloat(value)),
  j: (value) => String(JSON.stringify(value)),
  o: (value) => formatValue(value),
  O: (value) => formatValue(value),
  // A style, for a browser's console.
  c: () => "",
};

/** An object of the reader's own class may say how it looks. @param {any} value */
function asText(value) {
  if (Object(value) !== value) return formatLine(value);
  const hasOwnText = value.toString && !String(value.toString).includes("[native code]");
  return hasOwnText ? String(value) : formatValue(value, 0);
}

/** @param {unknown[]} values */
export function format(values) {
  const [first, ...rest] = values;
  if (typeof first !== "string" || rest.length === 0)
    return values.map((value) => formatLine(value)).join(" ");
  const filled = first.replace(/%([sdifjoOc%])/g, (whole, letter) => {
    if (letter === "%") return "%";
    return rest.length > 0 ? CONVERSIONS[letter](rest.shift()) : whole;
  });
  return [filled, ...rest.map((value) => formatLine(value))].join(" ");
}
