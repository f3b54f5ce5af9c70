// Shows the syntax tree as a tree that folds.
import { element, fill, find } from "./dom.js";

/** @typedef {import("../../../runtime/reference/egg.js").Expression} Expression */

/** Deeper levels are drawn only when they are opened. */
const OPEN_LEVELS = 12;

/** @param {Expression} root */
export function showTree(root) {
  find("#tree").replaceChildren(draw(root, "", OPEN_LEVELS));
}

/** @param {Expression} node @param {string} role @param {number} levels @returns {HTMLElement} */
function draw(node, role, levels) {
  const label = element("small", "", role + node.type);
  if (node.type === "word") return element("div", "", node.name, label);
  if (node.type === "value") {
    const text = typeof node.value === "string" ? `"${node.value}"` : String(node.value);
    return element("div", "", element("span", typeof node.value, text), label);
  }

  const list = element("ul", "");
  const title = element(
    "span",
    "keyword",
    `${node.operator.type === "word" ? node.operator.name : "…"}(…)`,
  );
  const details = /** @type {HTMLDetailsElement} */ (
    element("details", "", element("summary", "", title, label), list)
  );
  const drawChildren = (/** @type {number} */ below) => {
    const children = [
      draw(node.operator, "operator: ", below),
      ...node.args.map((arg) => draw(arg, "", below)),
    ];
    fill(
      list,
      children.map((child) => element("li", "", child)),
    );
  };
  details.open = levels > 0;
  if (details.open) drawChildren(levels - 1);
  else details.addEventListener("toggle", () => drawChildren(OPEN_LEVELS), { once: true });
  return details;
}
