// Formats values the way Node's console.log does, for use in browsers.

// A program that is being graded may replace these.
const { Array, ArrayBuffer, BigInt, Boolean, Date, Error, Function, Map, Math, Number } =
  globalThis;
const { Object, Reflect, RegExp, Set, String, Symbol, WeakMap, WeakSet } = globalThis;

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
    : inspect(value, { parents: [], cycles: [], namesFunctions, depth: MAX_DEPTH });
}

/** A value as it looks inside another, where a string has quotes. @param {unknown} value @param {number} [depth] How many levels of arrays to open. */
export function formatValue(value, depth = MAX_DEPTH) {
  return inspect(value, { parents: [], cycles: [], namesFunctions: true, depth });
}

/** @typedef {{ parents: object[], cycles: object[], namesFunctions: boolean, depth: number }} Path */

/** @param {unknown} value @param {Path} path @returns {string} */
function inspect(value, path) {
  if (typeof value === "string") return inspectString(value, 2 * path.parents.length);
  if (typeof value === "function" && !path.namesFunctions) return "[Function]";
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) {
    return Object.is(value, -0) ? "-0" : String(value);
  }
  const object = /** @type {object} */ (value);
  if (path.parents.includes(object)) {
    if (!path.cycles.includes(object)) path.cycles.push(object);
    return `[Circular *${path.cycles.indexOf(object) + 1}]`;
  }
  return inspectContainer(object, path);
}

/** The name of an object's class, as Node puts it. @param {any} object @param {string} [size] */
function className(object, size = "") {
  let owner = object;
  const isOwnClass = () => {
    const made = Object.getOwnPropertyDescriptor(owner, "constructor")?.value;
    return made?.name && made.prototype && object instanceof made;
  };
  while (owner && !isOwnClass()) owner = Object.getPrototypeOf(owner);
  const name = owner ? owner.constructor.name + size : "[Object: null prototype]";
  const tag = object[Symbol.toStringTag];
  return typeof tag === "string" && tag && tag + size !== name ? `${name} [${tag}]` : name;
}

/** The text of an object that is more than its properties. @param {any} object @param {Path} path */
function ownText(object, path) {
  if (typeof object === "function") {
    if (!/^class\b/.test(Function.prototype.toString.call(object)))
      return `[${className(object)}${object.name ? `: ${object.name}` : " (anonymous)"}]`;
    const parent = Object.getPrototypeOf(object).name;
    return `[class ${object.name || "(anonymous)"}${parent ? ` extends ${parent}` : ""}]`;
  }
  if (object instanceof Date) return Number.isNaN(+object) ? "Invalid Date" : object.toISOString();
  if (object instanceof RegExp) return String(object);
  if (object instanceof Error) {
    const text = object.stack?.includes("\n    at ") ? object.stack : `[${object}]`;
    return text.replaceAll("\n", "\n" + "  ".repeat(path.parents.length));
  }
  const box = [Number, String, Boolean, BigInt, Symbol].find((type) => object instanceof type);
  return box && `[${box.name}: ${inspect(object.valueOf(), path)}]`;
}

/** @param {object} object @param {string | symbol} key @param {Path} path */
function inspectField(object, key, path) {
  const { get, set, value, enumerable } = Object.getOwnPropertyDescriptor(object, key) ?? {};
  const accessors = [get && "Getter", set && "Setter"].filter(Boolean).join("/");
  let label = `[${String(key)}]`;
  if (key === "__proto__") label = "['__proto__']";
  else if (typeof key === "string" && enumerable)
    label = /^[A-Za-z_]\w*$/.test(key) ? key : quote(key);
  return `${label}: ${accessors ? `[${accessors}]` : inspect(value, path)}`;
}

/** @param {any} container @param {Path} path */
function inspectContainer(container, path) {
  const isTyped = ArrayBuffer.isView(container) && "length" in container;
  const list =
    isTyped || Array.isArray(container) ? /** @type {unknown[]} */ (container) : undefined;
  const members = container instanceof Map || container instanceof Set ? [...container] : undefined;
  const isIndexed = list || container instanceof String;
  const isShown = (/** @type {string | symbol} */ key) =>
    Object.prototype.propertyIsEnumerable.call(container, key) &&
    !(isIndexed && /^(0|[1-9]\d*)$/.test(String(key)));
  const keys = Reflect.ownKeys(container).filter(isShown);
  if (container instanceof Error && "cause" in container && !isShown("cause")) keys.push("cause");
  const text = ownText(container, path);
  if (text && keys.length === 0) return text;

  const size = (list ?? members)?.length;
  const name = className(container, size === undefined ? "" : `(${size})`);
  const isPlain = name === (list ? `Array(${size})` : "Object");
  const [bracket, close] = list ? "[]" : "{}";
  const open = isPlain ? bracket : `${text ?? name} ${bracket}`;
  const isWeak = container instanceof WeakMap || container instanceof WeakSet;
  if (keys.length === 0 && !size && !isWeak) return open + close;
  if (path.parents.length > path.depth && container instanceof RegExp) return String(text);
  if (path.parents.length > path.depth) return name[0] === "[" ? name : `[${className(container)}]`;
  if (isWeak) return `${open} <items unknown> }`;

  const inner = { ...path, parents: [...path.parents, container] };
  const show = (/** @type {any} */ item) =>
    container instanceof Map
      ? `${inspect(item[0], inner)} => ${inspect(item[1], inner)}`
      : inspect(item, inner);
  const entries = [
    ...listItems(list ?? members ?? [], show),
    ...keys.map((key) => inspectField(container, key, inner)),
  ];
  const cycle = path.cycles.indexOf(container) + 1;
  const start = cycle ? `<ref *${cycle}> ${open}` : open;
  const indent = 2 * path.parents.length;

  const lines = list && entries.length > 6 ? inColumns(entries, list, indent) : entries;
  const width = lines.join(", ").length + start.length + indent + 12 - (cycle || text ? 1 : 0);
  if (
    lines === entries &&
    width <= LINE_WIDTH &&
    ![start, ...lines].some((line) => line.includes("\n"))
  ) {
    return `${start} ${lines.join(", ")} ${close}`;
  }
  const newline = "\n" + " ".repeat(indent);
  return `${start}${newline}  ${lines.join(`,${newline}  `)}${newline}${close}`;
}

/** @param {unknown[]} list @param {(item: unknown) => string} show */
function listItems(list, show) {
  const items = [];
  let index = 0;
  while (index < list.length && items.length < MAX_ITEMS) {
    const first = index;
    while (index < list.length && !(index in list)) index++;
    items.push(index > first ? `<${count(index - first, "empty item")}>` : show(list[index++]));
  }
  if (index < list.length) items.push(`... ${count(list.length - index, "more item")}`);
  return items;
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
