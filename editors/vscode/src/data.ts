// Choosing a model's data, and remembering the choice in the workspace's state rather than in any file.

import * as path from "node:path";
import * as vscode from "vscode";
import { folderOf, nameOf } from "./models";
import type { Candidate } from "./protocol";
import type { Server } from "./server";

const stateKey = "chosenData";

/** The paths of each model's data, by the model's URI. */
type Choices = Record<string, string[]>;

interface Option extends vscode.QuickPickItem {
  paths?: () => Promise<string[] | undefined>;
}

export class DataChooser implements vscode.Disposable {
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly state: vscode.Memento,
    private readonly server: Server,
  ) {
    server.chosenData = () => Object.fromEntries(Object.entries(this.choices).map(([uri, paths]) => [vscode.Uri.parse(uri).fsPath, paths]));
    this.listeners = vscode.workspace.onDidRenameFiles(({ files }) => {
      for (const { oldUri, newUri } of files) void this.follow(oldUri, newUri);
    });
  }

  dispose(): void {
    this.listeners.dispose();
  }

  /** Asks the user, and says whether a choice was made. */
  async choose(model: vscode.TextDocument): Promise<boolean> {
    const picked = await vscode.window.showQuickPick(this.options(model.uri), {
      title: `Data for ${nameOf(model.uri)}`,
      placeHolder: "Pick a JSON file, or a folder with the files that the model names",
    });
    const paths = await picked?.paths?.();
    if (paths) await this.remember({ ...this.choices, [model.uri.toString()]: paths });
    return paths !== undefined;
  }

  private get choices(): Choices {
    return this.state.get<Choices>(stateKey, {});
  }

  private async remember(choices: Choices): Promise<void> {
    const stored = this.state.update(stateKey, Object.fromEntries(Object.entries(choices).filter(([, paths]) => paths.length > 0)));
    // The server is told without waiting for the storing, since the very next click may ask it a question.
    await Promise.all([this.server.sendSettings(), stored]);
  }

  /** Keeps the choices true when a model, its data or a folder above them is renamed. */
  private async follow(from: vscode.Uri, to: vscode.Uri): Promise<void> {
    const moved = (text: string, old: string, fresh: string, separator: string): string =>
      text === old || text.startsWith(old + separator) ? fresh + text.slice(old.length) : text;
    const entries = Object.entries(this.choices).map(([uri, paths]): [string, string[]] => [
      moved(uri, from.toString(), to.toString(), "/"),
      paths.map((each) => moved(each, from.fsPath, to.fsPath, path.sep)),
    ]);
    await this.remember(Object.fromEntries(entries));
  }

  private async options(model: vscode.Uri): Promise<Option[]> {
    const client = await this.server.client();
    const candidates = await client.sendRequest<Candidate[]>("csp/dataChoices", { textDocument: { uri: model.toString() } });
    const inUse = this.choices[model.toString()] ?? [];
    const section = (label: string, options: Option[]): Option[] => (options.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...options] : []);
    const offer = (candidate: Candidate): Option => ({
      label: candidate.label,
      iconPath: new vscode.ThemeIcon(inUse.includes(candidate.path) ? "check" : candidate.folder ? "folder" : "json"),
      description: candidate.detail,
      paths: () => Promise.resolve([candidate.path]),
    });
    const browse = (label: string, options: vscode.OpenDialogOptions): Option => ({
      label,
      iconPath: new vscode.ThemeIcon("search"),
      alwaysShow: true,
      paths: async () => (await vscode.window.showOpenDialog({ ...options, defaultUri: folderOf(model), openLabel: "Use as data" }))?.map((uri) => uri.fsPath),
    });
    const own: Option = { label: "The model's own data", iconPath: new vscode.ThemeIcon("discard"), paths: () => Promise.resolve([]) };
    return [
      ...section("fits", candidates.filter(({ fits }) => fits).map(offer)),
      ...section("fits in part", candidates.filter(({ fits }) => !fits).map(offer)),
      ...section("other", [
        browse("Another file…", { canSelectMany: true, filters: { JSON: ["json"] } }),
        browse("Another folder…", { canSelectFiles: false, canSelectFolders: true }),
        ...(inUse.length > 0 ? [own] : []),
      ]),
    ];
  }
}
