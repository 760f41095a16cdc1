// Starts csp-lsp, and starts it again when the choice of server changes.

import { chmodSync, existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, type LanguageClientOptions, type Range } from "vscode-languageclient/node";
import type { Revision, Status, Update } from "./protocol";

export class Server {
  private readonly log = vscode.window.createOutputChannel("CSP Language Server", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly revisions = new vscode.EventEmitter<Revision>();
  private readonly updates = new vscode.EventEmitter<Update>();
  private started: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  readonly onStatus = this.statuses.event;
  readonly onRevision = this.revisions.event;
  readonly onUpdate = this.updates.event;
  /** The data that the user has picked, by the path of its model. It overrides the setting. */
  chosenData: () => Record<string, string[]> = () => ({});

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.log,
      this.statuses,
      this.revisions,
      this.updates,
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        if (chosenServer() !== undefined) this.restart();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("csp.server.path")) this.restart();
        else if (change.affectsConfiguration("csp")) void this.sendSettings();
      }),
    );
    this.restart();
  }

  /** Waits for the server to be running. */
  async client(): Promise<LanguageClient> {
    const client = await this.started;
    if (!client) throw new Error("The CSP language server is not running.");
    return client;
  }

  restart(): void {
    this.started = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.started;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(`The server did not stop properly: ${String(error)}`);
    });
  }

  async sendSettings(): Promise<void> {
    const client = await this.started;
    await client?.sendNotification(DidChangeConfigurationNotification.type, { settings: this.settings() });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = chosenServer() ?? this.bundledServer();
    const options: LanguageClientOptions = {
      documentSelector: [{ language: "csp" }],
      outputChannel: this.log,
      initializationOptions: () => ({ companion: true, ...this.settings() }),
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        // The lenses name the server's commands, which have richer forms here.
        executeCommand: (name, [uri, ...others]: unknown[]) =>
          vscode.commands.executeCommand(name.replace(/^csp\./, "cspc."), typeof uri === "string" ? vscode.Uri.parse(uri) : undefined, ...others),
        provideRenameEdits: async (document, position, name, token, next) => requireSavedData(await next(document, position, name, token)),
      },
    };
    const client = new LanguageClient("csp", "CSP Language Server", { command, args: ["--stdio"] }, options);
    client.onNotification("csp/status", (status: Status) => {
      this.statuses.fire(status);
      this.revisions.fire(status);
    });
    client.onNotification("csp/dataChanged", (revision: Revision) => {
      this.revisions.fire(revision);
    });
    client.onNotification("csp/update", (update: Update) => {
      this.updates.fire(update);
    });
    try {
      await client.start();
      if (!client.initializeResult?.capabilities.executeCommandProvider?.commands.includes("csp.stop")) {
        void offerSetting(`${plain(command)} is older than this extension, so answers will be plain text. Update it, or clear the setting to use the bundled server.`);
      }
      return client;
    } catch (error) {
      void offerSetting(`Could not start ${command}: ${plain(String(error))}`);
      return undefined;
    }
  }

  private settings(): { csp: object } {
    const csp = vscode.workspace.getConfiguration().get<{ data?: object }>("csp");
    return { csp: { ...csp, data: { ...csp?.data, ...this.chosenData() } } };
  }

  private bundledServer(): string {
    const name = process.platform === "win32" ? "csp-lsp.exe" : "csp-lsp";
    const bundled = this.context.asAbsolutePath(path.join("server", name));
    if (!existsSync(bundled)) return name;
    try {
      chmodSync(bundled, 0o755); // a package that was zipped on Windows has no modes
    } catch {
      // A read-only installation has the mode that its packager gave it.
    }
    return bundled;
  }
}

/** The server reads data from the disk, so its edit would be misplaced in a buffer with unsaved changes. */
function requireSavedData(edit: vscode.WorkspaceEdit | null | undefined): vscode.WorkspaceEdit | null | undefined {
  const unsaved = vscode.workspace.textDocuments.find((other) => other.languageId !== "csp" && other.isDirty && edit?.has(other.uri));
  if (unsaved) throw new Error(`Save ${path.basename(unsaved.fileName)} first: the name is in it too.`);
  return edit;
}

export function rangeOf({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function chosenServer(): string | undefined {
  const setting = vscode.workspace.getConfiguration("csp").get("server.path", "").trim();
  if (setting === "" || !vscode.workspace.isTrusted) return undefined;
  if (/^~[\\/]/.test(setting)) return path.join(homedir(), setting.slice(2));
  return /[\\/]/.test(setting) ? path.resolve(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? "", setting) : setting;
}

async function offerSetting(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "csp.server.path");
  }
}

/** Keeps a notification from reading a model's text as a link. */
export function plain(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}
