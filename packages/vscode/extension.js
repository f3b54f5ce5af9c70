// Starts the language server that ships inside the extension, and shows JavaScript beside Egg.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const SCHEME = "eggc";
const TYPING_PAUSE = 150;

/** @type {LanguageClient} */
let client;

/** @param {vscode.ExtensionContext} context */
export async function activate(context) {
  // The editor's own executable serves as Node, so that none need be installed.
  const server = {
    command: process.execPath,
    args: [context.asAbsolutePath("server/src/command/main.js"), "lsp"],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
  client = new LanguageClient("eggc", "Egg", server, {
    documentSelector: [{ language: "egg" }, { language: "seqalt" }],
    initializationOptions: { imports: vscode.workspace.getConfiguration("eggc").get("imports") },
    synchronize: { configurationSection: "eggc" },
  });
  context.subscriptions.push(...setUpPreview());
  await client.start();
}

export function deactivate() {
  return client.stop();
}

/** The preview's name makes it JavaScript, and its query leads back to the source. @param {vscode.Uri} source */
function previewOf(source) {
  return vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.js`, query: source.toString() });
}

function setUpPreview() {
  /** @type {vscode.EventEmitter<vscode.Uri>} */
  const changes = new vscode.EventEmitter();
  /** The last code for each source, which stays in sight while that has an error. @type {Map<string, string>} */
  const lastCode = new Map();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;

  /** @param {vscode.Uri} preview */
  async function provideTextDocumentContent({ query: uri }) {
    await Promise.all([client.start(), vscode.workspace.openTextDocument(vscode.Uri.parse(uri))]);
    /** @type {{ code?: string, error?: string }} */
    const { code, error } = await client.sendRequest("eggc/javascript", { textDocument: { uri } });
    if (code !== undefined) lastCode.set(uri, code);
    return (error ? `${error.replace(/^/gm, "// ")}\n\n` : "") + (lastCode.get(uri) ?? "");
  }

  function refresh() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      for (const { uri } of vscode.workspace.textDocuments)
        if (uri.scheme === SCHEME) changes.fire(uri);
    }, TYPING_PAUSE);
  }

  return [
    changes,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent,
    }),
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => document.uri.scheme !== SCHEME && refresh(),
    ),
    vscode.workspace.onDidChangeConfiguration(refresh),
    vscode.commands.registerTextEditorCommand("eggc.showJavaScript", ({ document }) => {
      const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: false };
      vscode.window.showTextDocument(previewOf(document.uri), options);
    }),
  ];
}
