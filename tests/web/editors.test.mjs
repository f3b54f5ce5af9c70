// The language server in a real editor, and the VS Code extension's parts.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { DIST, EGGC, INSTALLED, ROOT, project, requireTool, scratchFolder } from "./support.mjs";

const SESSION = `
  local function ask(method, line, character, params)
    params = params or {}
    params.textDocument = { uri = vim.uri_from_bufnr(0) }
    params.position = { line = line, character = character }
    return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 30000)[vim.g.eggc_client].result
  end
  local function await(count)
    assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == count end))
  end
  await(1)
  local encoding = vim.lsp.get_client_by_id(vim.g.eggc_client).offset_encoding
  local problem = vim.diagnostic.get(0)[1]
  io.write(problem.lnum, ":", problem.col, " ", problem.message, "\\n")
  vim.api.nvim_buf_set_text(0, 1, 11, 1, 16, { "print" })
  await(0)
  io.write(ask("hover", 0, 10).contents.value:match("twice%(n%)"), "\\n")
  vim.lsp.util.apply_workspace_edit(ask("rename", 0, 10, { newName = "double" }), encoding)
  vim.lsp.util.apply_text_edits(ask("formatting", 0, 0), vim.api.nvim_get_current_buf(), encoding)
  io.write(table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\\n"))`;

/** Renames `move`, and saves all files. */
const RENAMING = `
  assert(vim.wait(30000, function() return #vim.lsp.get_active_clients() > 0 end))
  vim.fn.search("move(1)")
  local params = vim.lsp.util.make_position_params()
  params.newName = "slide-basket"
  local edit = vim.lsp.buf_request_sync(0, "textDocument/rename", params, 30000)[vim.g.eggc_client].result
  vim.lsp.util.apply_workspace_edit(edit, vim.lsp.get_client_by_id(vim.g.eggc_client).offset_encoding)
  vim.cmd("wall")`;

/** Runs a session on a file, with the set-up from the manual and with eggc from a folder. */
function runNeovim(folder, files, session, file) {
  const manual = readFileSync(join(ROOT, "docs/editors.md"), "utf8");
  const app = project({
    ...files,
    "init.lua": /```lua\n([^`]*)/.exec(manual)[1],
    "session.lua": session,
  });
  const env = { ...process.env, PATH: folder + delimiter + process.env.PATH, HOME: app.folder };
  const args = [
    "--headless",
    "-n",
    "-u",
    "init.lua",
    file,
    "-c",
    "luafile session.lua",
    "-c",
    "qall!",
  ];
  const nvim = spawnSync("nvim", args, { cwd: app.folder, env, encoding: "utf8" });
  assert.ifError(nvim.error);
  return { ...nvim, app };
}

for (const [name, folder] of [
  ["native", dirname(EGGC)],
  ["npm", join(INSTALLED, "node_modules/.bin")],
]) {
  test(`Neovim, set up as the manual says, drives the ${name} server`, () => {
    const text = 'do(define(twice, fun(n, *(n, 2))),\n   "😀", pritn(twice(4)))\n';
    const nvim = runNeovim(folder, { "a.egg": text }, SESSION, "a.egg");
    assert.equal(
      nvim.stdout,
      '1:11 `pritn` is not defined\ndid you mean `print`?\ntwice(n)\ndo(define(double, fun(n, *(n, 2))),\n   "😀",\n   print(double(4)))',
      nvim.stderr,
    );
  });

  test(`Neovim renames a function of the game across files, with the ${name} server`, () => {
    const game = join(ROOT, "fixtures/examples/catch");
    const files = readdirSync(game).map((file) => [file, readFileSync(join(game, file), "utf8")]);
    const { app, stderr } = runNeovim(folder, Object.fromEntries(files), RENAMING, "main.egg");
    for (const [file, text] of files)
      assert.equal(
        readFileSync(app.path(file), "utf8"),
        text.replaceAll(/\bmove\b/g, "slide-basket"),
        stderr,
      );
  });
}

const unpacked = scratchFolder();
const vsix = readdirSync(DIST).find((name) => name.endsWith(".vsix"));
execFileSync("unzip", ["-q", join(DIST, vsix), "-d", unpacked]);
const extension = join(unpacked, "extension");
const manifest = JSON.parse(readFileSync(join(extension, "package.json")));

test("the extension has all that it needs", () => {
  const { languages } = manifest.contributes;
  assert.match(readFileSync(join(extension, manifest.main), "utf8"), /eggc\/javascript/);
  assert.equal(
    JSON.parse(readFileSync(join(extension, languages[0].configuration))).comments.lineComment,
    "#",
  );
  const body = '{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}';
  const input = `Content-Length: ${body.length}\r\n\r\n${body}`;
  const reply = execFileSync(
    process.execPath,
    [join(extension, "server/src/command/main.js"), "lsp"],
    { input },
  );
  assert.match(String(reply), /hoverProvider/);
});

test("the grammar reads tokens as Egg does", async () => {
  const { Registry, INITIAL } = requireTool("vscode-textmate");
  const oniguruma = requireTool("vscode-oniguruma");
  await oniguruma.loadWASM(readFileSync(requireTool.resolve("vscode-oniguruma/release/onig.wasm")));
  const [{ path, scopeName }] = manifest.contributes.grammars;
  const loadGrammar = async () => JSON.parse(readFileSync(join(extension, path)));
  const grammar = await new Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar,
  }).loadGrammar(scopeName);

  let stack = INITIAL;
  const read = (line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const named = tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex),
      scopes[1]?.split(".")[0],
    ]);
    return named
      .filter(([, kind]) => kind && kind !== "punctuation")
      .map((token) => token.join(":"))
      .join(" ");
  };
  assert.equal(
    read("define(odd?, fun(2nd, -5, 12)) # if("),
    "define:storage odd?:entity fun:storage 2nd:variable -5:variable 12:constant # if(:comment",
  );
  assert.equal(
    read("if (true, if, a-if(+), print!, print)"),
    "if:keyword true:constant if:variable a-if:entity +:keyword print!:variable print:support",
  );
  assert.equal(read('f("# \\'), 'f:entity ":string # \\:string');
  assert.equal(read('x\\" y'), 'x\\:string ":string y:variable');
});
