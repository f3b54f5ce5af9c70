// Makes a reader's file safe to load many times. Its example calls are taken out, since a bug may make
// them endless, and any other statement may throw without stopping the rest. Each line keeps its number.
//
// The engine does the parsing: a statement ends at the first place where the text so far compiles.

const AsyncFunction = async function () {}.constructor;

const BLANKS = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const ANY_END = /[;\n]|$/g;
const DECLARATION_END = /\}|$/g;
/** What goes on with a statement that could have ended at the line break before it. */
const CONTINUATION = /[.,([`*/%?:&|^=<>]|\+(?!\+)|-(?!-)|(?:in|instanceof)\b/y;
const CLAUSE = /(?:else|catch|finally)\b/y;
/** Past this many tries, only a line that is not indented may start the next statement. */
const MOST_TRIES = 300;

/** The statements of a module that no function may hold. */
const LINKAGE =
  /(?:import\s*(?=["'])|(?:import\b(?!\s*[(.])|export\s*(?=[*{]))(?:[\w$\s*,]|\{[^}]*\})*?\bfrom\s*)(["']).*?\1(?:\s*(?:with|assert)\s*\{[^}]*\})?;?|export\s*\{[^}]*\};?/y;

const EXAMPLE = /^(?:try\s*\{\s*)?(?:await\s+)?(?:run|evaluate|parse|compile|console\.\w+)\s*[(`]/;
/** These must stay at the top level, or else the file is of no use without them. */
const UNGUARDED =
  /^(?:(?:async\s+)?function|class|export|import(?!\s*\())\b|^(?:(?:var|let|const)\s[^=]*=\s*)?require\s*\(/;
/** Up to the body of `run`. Examples may also call it from a function of their own. */
const HEAD_OF_RUN =
  /^(?:export\s+(?:default\s+)?)?(?:function\s+run\s*\([^)]*\)\s*\{|(?:var|let|const)\s+run\s*=\s*(?:function\s*\([^)]*\)\s*\{|(?:\([^()]*\)|\w+)\s*=>\s*\{?))/;
/** A function that is called on the spot, to keep its names to itself: its head, body and call. */
const WRAPPER =
  /^((?:(?:var|let|const)\s+[\w$]+\s*=\s*)?[(!]\s*(?:async\s*)?(?:function[\w$\s]*\([^)]*\)|\([^)]*\)\s*=>)\s*\{)([^]*)(\}\s*\)?\s*\([^()]*\)\s*\)?;?\s*)$/;
const STRICT = /["']use strict["']/y;
const DEFINITION = /^(?:var|for)\b|^[\w$.[\]"']+\s*=/;

/** @param {RegExp} pattern A sticky or global one. @param {string} text @param {number} offset */
function endOf(pattern, text, offset) {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** @param {string} statement */
const blanked = (statement) => `;${statement.replace(/.+/g, "")}`;

/** A module's code in a form that a function may hold, line for line. @param {string} code */
export function asScript(code) {
  return code
    .replace(new RegExp(LINKAGE.source, "g"), blanked)
    .replace(/\bexport\s+default\b/g, "0,")
    .replace(/\bexport\s(?=\s*\w)/g, " ")
    .replaceAll("import.meta", "this");
}

/** @param {string} statement */
function compiles(statement) {
  try {
    // On one line with the brace, so that the text cannot end inside a comment.
    return Boolean(AsyncFunction(`{${asScript(statement)}}`));
  } catch {
    return false;
  }
}

/** @param {string} text @param {number} start */
function statementEnd(text, start) {
  const isDeclaration = /^(function|class)\b/.test(text.slice(start, start + 9));
  for (let end = start, tries = 0; end < text.length; tries++) {
    end = endOf(isDeclaration ? DECLARATION_END : ANY_END, text, end) ?? text.length;
    const next = endOf(BLANKS, text, end) ?? end;
    if (tries > MOST_TRIES && next < text.length && text[next - 1] !== "\n") continue;
    const goesOn =
      endOf(CLAUSE, text, next) || (text[end - 1] !== ";" && endOf(CONTINUATION, text, next));
    if ((isDeclaration || !goesOn) && compiles(text.slice(start, end))) return end;
  }
  return undefined;
}

/** @param {string} statement @returns {string} */
function rewritten(statement) {
  if (EXAMPLE.test(statement)) return blanked(statement);
  const open = statement.replace(WRAPPER, (_, head, body, call) => {
    const { opening, code } = prepareScope(body);
    return head + opening + code + call;
  });
  const idle = open.replace(HEAD_OF_RUN, (head) =>
    head.endsWith("{") ? `${head}if($eggc.isLoading())return;` : `${head}$eggc.isLoading()?0:`,
  );
  // So that a later file, or a later part of the chapter, may declare a name again.
  const loose = idle.replace(/^(?:let|const)\b/, "var");
  if (UNGUARDED.test(loose)) return loose;
  return `try{${loose}}catch(thrown){$eggc.note(thrown,${DEFINITION.test(loose)})}`;
}

/**
 * @param {string} text
 * @returns {{ opening: string, code: string, isModule: boolean, brokenLine?: number }}
 *   `opening` goes first in the scope, and lets the grader see its names.
 *   `brokenLine` is where a statement starts that never compiles. It is left as it is.
 */
function prepareScope(text) {
  const isStrict = endOf(STRICT, text, endOf(BLANKS, text, 0) ?? 0);
  const opening = `${isStrict ? '"use strict";' : ""}$eggc.expose(($code) => eval($code));`;
  let [code, isModule, done] = ["", false, 0];
  for (;;) {
    const start = endOf(BLANKS, text, done) ?? done;
    code += text.slice(done, start);
    if (start === text.length) return { opening, code, isModule };
    const linkageEnd = endOf(LINKAGE, text, start);
    isModule ||= Boolean(linkageEnd) || /^export\s/.test(text.slice(start, start + 7));
    const end = linkageEnd ?? statementEnd(text, start);
    if (!end) {
      const brokenLine = code.split("\n").length;
      return { opening, code: code + text.slice(start), isModule, brokenLine };
    }
    code += rewritten(text.slice(start, end));
    done = end;
  }
}

/** The code needs the `$eggc` of `Recorder.hooks`. @param {string} source A whole file. */
export function prepare(source) {
  return prepareScope(`${source.replace(/\r\n?/g, "\n").replace(/^\uFEFF?#!/, "//")}\n`);
}
