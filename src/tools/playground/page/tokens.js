// Splits both languages into highlighted tokens.
import { element, fill } from "./dom.js";

/**
 * @typedef {object} Token
 * @property {string} text
 * @property {string} kind The name of the group that matched it, which is also its CSS class.
 * @property {number} start
 * @property {number} end
 * @property {HTMLElement} node
 */

/** @param {Record<string, RegExp>} kinds The patterns, in the order in which to try them. */
function grammar(kinds) {
  return new RegExp(
    Object.entries(kinds)
      .map(([kind, { source }]) => `(?<${kind}>${source})`)
      .join("|"),
    "g",
  );
}

export const EGG = grammar({
  blank: /\s+/,
  comment: /#.*/,
  string: /"[^"]*"?/,
  number: /\d+(?!\w)/,
  punctuation: /[(),]/,
  keyword: /(?:do|if|while|define|set|fun)(?=\s*\()/,
  builtin: /(?:true|false|print|array|length|element|==|[-+*/<>])(?![^\s(),#"])/,
  word: /[^\s(),#"]+/,
});

export const JAVASCRIPT = grammar({
  blank: /\s+/,
  comment: /\/\/.*|\/\*[^]*?\*\//,
  string: /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/,
  number: /\d[\d.]*(?:e\+?\d+)?/,
  keyword:
    /(?:function|return|const|let|var|if|else|for|of|in|while|switch|case|class|try|catch|break|continue|throw|new|typeof)(?![\w$])/,
  builtin: /(?:true|false|console|arguments|\$\w+)(?![\w$])/,
  word: /[^\s!-#%-/:-@[-^`{-~]+/,
  punctuation: /[(){}[\],;.]/,
  operator: /[=!<>&|]+|\S/,
});

/**
 * Shows the text in `parent`, and returns its tokens.
 * @param {HTMLElement} parent @param {string} text @param {RegExp} language
 * @returns {Token[]}
 */
export function highlight(parent, text, language) {
  const tokens = Array.from(text.matchAll(language), ({ 0: token, index: start, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "";
    return {
      text: token,
      kind,
      start,
      end: start + token.length,
      node: element("span", kind, token),
    };
  });
  // The extra line break gives a last, empty line its height.
  fill(parent, [...tokens.map((token) => token.node), "\n"]);
  return tokens;
}
