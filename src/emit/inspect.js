// Formats the values of Egg and seqalt the way Node's console.log does, for use in browsers.

const MAX_DEPTH = 2;
const MAX_ITEMS = 100;
const MAX_CHARACTERS = 10000;
const LINE_WIDTH = 80;

/**
 * The line that `console.log(value)` writes.
 * @param {unknown} value
 * @param {boolean} [namesFunctions] Whether functions show their names.
 */
export function formatLine(value, namesFunctions = true) {
  return typeof value === "string"
    ? value
    : inspect(value, { parents: [], cycles: [], namesFunctions });
}

/** @typedef {{ parents: object[], cycles: object[], namesFunctions: boolean }} Path */

/** @param {unknown} value @param {Path} path @returns {string} */
function inspect(value, path) {
  if (typeof value === "string") return inspectString(value, 2 * path.parents.length);
  if (typeof value === "function") {
    if (!path.namesFunctions) return "[Function]";
    return value.name ? `[Function: ${value.name}]` : "[Function (anonymous)]";
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  if (path.parents.includes(value)) {
    if (!path.cycles.includes(value)) path.cycles.push(value);
    return `[Circular *${path.cycles.indexOf(value) + 1}]`;
  }
  return inspectContainer(value, path);
}

/** @param {object} container @param {Path} path */
function inspectContainer(container, path) {
  const list = Array.isArray(container) ? container : undefined;
  const [open, close] = list ? "[]" : "{}";
  const keys = Object.keys(container).filter((key) => !list || !/^(0|[1-9]\d*)$/.test(key));
  if (keys.length === 0 && !list?.length) return open + close;
  if (path.parents.length > MAX_DEPTH) return list ? "[Array]" : "[Object]";

  const inner = { ...path, parents: [...path.parents, container] };
  const { items, rest } = listItems(list ?? [], inner);
  const fields = keys.map((key) => {
    const label = /^[A-Za-z_]\w*$/.test(key) ? key : quote(key);
    return `${label}: ${inspect(Reflect.get(container, key), inner)}`;
  });
  const entries = [...items, ...rest, ...fields];
  const cycle = path.cycles.indexOf(container) + 1;
  const start = cycle ? `<ref *${cycle}> ${open}` : open;
  const indent = 2 * path.parents.length;

  const lines = list && entries.length > 6 ? inColumns(entries, list, indent) : entries;
  const width = lines.join(", ").length + start.length + indent + 12 - (cycle ? 1 : 0);
  if (lines === entries && width <= LINE_WIDTH && !lines.some((line) => line.includes("\n"))) {
    return `${start} ${lines.join(", ")} ${close}`;
  }
  const newline = "\n" + " ".repeat(indent);
  return `${start}${newline}  ${lines.join(`,${newline}  `)}${newline}${close}`;
}

/** @param {unknown[]} list @param {Path} path */
function listItems(list, path) {
  const items = [];
  let index = 0;
  while (index < list.length && items.length < MAX_ITEMS) {
    const first = index;
    while (index < list.length && !(index in list)) index++;
    items.push(
      index > first ? `<${count(index - first, "empty item")}>` : inspect(list[index++], path),
    );
  }
  const rest = index < list.length ? [`... ${count(list.length - index, "more item")}`] : [];
  return { items, rest };
}

/**
 * Arranges many short entries in a block that is roughly square, or returns them as they are.
 * @param {string[]} entries @param {unknown[]} list @param {number} indent
 */
function inColumns(entries, list, indent) {
  const cells = entries.length > MAX_ITEMS ? entries.slice(0, -1) : entries;
  const widths = cells.map((cell) => displayWidth(cell) + 2);
  const total = widths.reduce((sum, width) => sum + width);
  const widest = Math.max(...widths);
  if (3 * widest + indent >= LINE_WIDTH || (total / widest <= 5 && widest > 8)) return entries;

  const typical = Math.max(widest - Math.sqrt(widest - total / entries.length) - 3, 1);
  const square = Math.round(Math.sqrt(2.5 * typical * cells.length) / typical);
  const columns = Math.min(square, Math.floor((LINE_WIDTH - indent) / widest), 12);
  if (columns <= 1) return entries;

  const alignsRight = entries.every((_, index) => /^(number|bigint)$/.test(typeof list[index]));
  const padded = cells.map((cell, index) => {
    const column = widths.filter((_, other) => other % columns === index % columns);
    const padding = " ".repeat(Math.max(...column) - widths[index]);
    const endsRow = index % columns === columns - 1 || index === cells.length - 1;
    if (alignsRight) return padding + cell + (endsRow ? "" : ", ");
    return endsRow ? cell : `${cell}, ${padding}`;
  });
  const rows = [];
  while (padded.length > 0) rows.push(padded.splice(0, columns).join(""));
  return [...rows, ...entries.slice(cells.length)];
}

/** @param {string} text */
function displayWidth(text) {
  const wide =
    /\p{Emoji_Presentation}|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/gu;
  return [
    ...text
      .normalize()
      .replace(/[\p{Mn}\p{Me}\p{Cf}\p{Cc}]/gu, "")
      .replace(wide, "  "),
  ].length;
}

/** @param {string} text @param {number} indent */
function inspectString(text, indent) {
  const shown = text.slice(0, MAX_CHARACTERS);
  const cut = text.length - shown.length;
  const isLong = shown.length > 16 && shown.length > LINE_WIDTH - indent - 4;
  const parts = isLong ? shown.split(/(?<=\n)/) : [shown];
  const more = cut > 0 ? `... ${count(cut, "more character")}` : "";
  return parts.map(quote).join(` +\n${" ".repeat(indent + 2)}`) + more;
}

/** @type {Record<string, string>} */
const ESCAPES = { "\n": "n", "\t": "t", "\r": "r", "\b": "b", "\f": "f", "\\": "\\" };

/** @param {string} text */
function quote(text) {
  const marks = text.includes("${") ? `'"` : `'"\``;
  const mark = [...marks].find((candidate) => !text.includes(candidate)) ?? "'";
  const escaped = text.replace(/[\p{Cc}\p{Cs}\\]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    const numeric = code.length > 2 ? `u${code}` : `x${code.toUpperCase().padStart(2, "0")}`;
    return "\\" + (ESCAPES[character] ?? numeric);
  });
  return mark + escaped.replaceAll(mark, "\\" + mark) + mark;
}

/** @param {number} amount @param {string} noun */
function count(amount, noun) {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}
