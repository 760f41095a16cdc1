// Which model a command is about, also while a panel has the focus.

import * as path from "node:path";
import * as vscode from "vscode";
import { plain } from "./server";

export function nameOf(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

/** Where a dialog about a model starts. */
export function folderOf(model: vscode.Uri): vscode.Uri | undefined {
  return model.scheme === "file" ? vscode.Uri.joinPath(model, "..") : vscode.workspace.workspaceFolders?.[0]?.uri;
}

/** The open document at a URI, if there is one. */
export function documentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

function showsFile({ input }: vscode.Tab, uri: vscode.Uri): boolean {
  return input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
}

/** Opens a file, or says plainly that it is gone. A buffer that is in a tab counts, even if its file has been deleted. */
export async function openOrSay(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  const inTab = vscode.window.tabGroups.all.flatMap((group) => group.tabs).some((tab) => showsFile(tab, uri));
  try {
    if (!inTab) await vscode.workspace.fs.stat(uri);
    return await vscode.workspace.openTextDocument(uri);
  } catch {
    void vscode.window.showWarningMessage(`${plain(nameOf(uri))} no longer exists.`);
    return undefined;
  }
}

/** Shows a place in the editor that has its file in sight, or else in the first column, so that no panel is covered. */
export async function reveal(uri: vscode.Uri, selection: vscode.Range, preserveFocus = false): Promise<void> {
  const document = await openOrSay(uri);
  const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
  if (document) await vscode.window.showTextDocument(document, { selection, preserveFocus, viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One });
}

/** Keeps a model's tab from being a preview, which the next file would replace. Closing a model stops its work, and its data is no longer watched. */
export async function keepOpen(model: vscode.TextDocument): Promise<void> {
  const tab = vscode.window.tabGroups.all.find(({ activeTab }) => activeTab?.isPreview && showsFile(activeTab, model.uri))?.activeTab;
  if (tab) await vscode.window.showTextDocument(model, { viewColumn: tab.group.viewColumn, preview: false, preserveFocus: true });
}

/** Follows the model that was last edited or shown in the results. */
export class CurrentModel implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly listeners = vscode.Disposable.from(
    this.changes,
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.notice();
    }),
    // A document is opened again when its language changes.
    vscode.workspace.onDidOpenTextDocument(() => {
      this.notice();
    }),
  );

  uri: vscode.Uri | undefined;
  readonly onDidChange = this.changes.event;

  constructor() {
    this.uri = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === "csp")?.document.uri;
    this.notice();
  }

  dispose(): void {
    this.listeners.dispose();
  }

  set(uri: vscode.Uri): void {
    this.uri = uri;
    this.changes.fire();
  }

  /** Registers a command on the model that it is given, or else on the current one. */
  command(name: string, run: (model: vscode.TextDocument, more: unknown) => void | Promise<void>): vscode.Disposable {
    return vscode.commands.registerCommand(name, async (given: unknown, more: unknown) => {
      const uri = given instanceof vscode.Uri && given.scheme !== "webview-panel" ? given : this.uri;
      if (!uri) {
        void vscode.window.showInformationMessage("Open a .csp model first.");
        return;
      }
      const model = await openOrSay(uri);
      if (model) await run(model, more);
    });
  }

  private notice(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId === "csp") this.uri = document.uri;
    this.changes.fire();
  }
}
