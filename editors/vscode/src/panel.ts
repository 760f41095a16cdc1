// The graph panel's side in the extension: it follows the model being edited, and jumps to the source.

import * as path from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
import { html, panelColumn } from "./html";
import { Layout } from "./layout";
import { type FromPanel, isView, type PanelState, type ToPanel, type View } from "./messages";
import { nameOf } from "./models";
import { Navigator, type Query } from "./navigator";
import { page } from "./page";
import type { Graph, GraphParams } from "./protocol";
import { rangeOf, type Server } from "./server";

const viewType = "cspc.graph";

export class GraphPanel {
  private static open: GraphPanel | undefined;

  private readonly layout: Layout;
  private readonly navigator: Navigator;
  private drawing = new AbortController();
  private focus: vscode.Position | undefined;
  private visiting: vscode.Uri | undefined;

  static show(context: vscode.ExtensionContext, server: Server, uri: vscode.Uri): void {
    if (GraphPanel.open) {
      GraphPanel.open.panel.reveal(undefined, true);
      GraphPanel.open.follow(uri);
      return;
    }
    const panel = vscode.window.createWebviewPanel(viewType, "Graph", { viewColumn: panelColumn(), preserveFocus: true });
    GraphPanel.open = new GraphPanel(context, server, panel, uri);
  }

  /** Brings the panel back after the window is reloaded. */
  static restorer(context: vscode.ExtensionContext, server: Server): vscode.Disposable {
    return vscode.window.registerWebviewPanelSerializer(viewType, {
      deserializeWebviewPanel(panel, state: PanelState | undefined) {
        if (state && isView(state.view)) GraphPanel.open = new GraphPanel(context, server, panel, vscode.Uri.parse(state.uri), state.view);
        else panel.dispose();
        return Promise.resolve();
      },
    });
  }

  private constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly panel: vscode.WebviewPanel,
    private uri: vscode.Uri,
    view?: View,
  ) {
    const assets = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
    this.layout = new Layout(context.asAbsolutePath(path.join("dist", "layout-worker.js")));
    this.navigator = new Navigator({ request: (query) => this.request(query), layOut: (dot, signal) => this.layout.svg(dot, signal) }, view);
    this.focus = this.editor()?.selection.active;
    panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    panel.webview.html = html(panel.webview, assets, page);
    const listeners = vscode.Disposable.from(
      this.layout,
      panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message)),
      server.onStatus((status) => {
        const analysed = vscode.Uri.parse(status.uri);
        if (this.shows(analysed)) void this.draw();
        // The active document may only now have become a model.
        else if (analysed.toString() === vscode.window.activeTextEditor?.document.uri.toString()) this.follow(analysed);
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor?.document.languageId === "csp") this.follow(editor.document.uri);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        if (this.shows(textEditor.document.uri)) this.cursorMoved(textEditor.selection.active, kind !== undefined);
      }),
    );
    panel.onDidDispose(() => {
      GraphPanel.open = undefined;
      this.drawing.abort();
      listeners.dispose();
    });
  }

  private shows(uri: vscode.Uri): boolean {
    return uri.toString() === this.uri.toString();
  }

  private follow(uri: vscode.Uri): void {
    if (this.shows(uri) || uri.toString() === this.visiting?.toString()) return;
    this.visiting = undefined;
    this.uri = uri;
    this.focus = this.editor()?.selection.active;
    this.navigator.reset();
    void this.draw();
  }

  private editor(): vscode.TextEditor | undefined {
    return vscode.window.visibleTextEditors.find(({ document }) => this.shows(document.uri));
  }

  private cursorMoved(at: vscode.Position, byUser: boolean): void {
    const sources = Object.entries(this.navigator.graph?.sources ?? {});
    this.post({ kind: "cursor", ids: sources.filter(([, range]) => rangeOf(range).contains(at)).map(([id]) => id) });
    if (byUser && at.line !== this.focus?.line) {
      this.focus = at;
      if (this.navigator.followCursor()) void this.draw();
    }
  }

  private async receive(message: FromPanel): Promise<void> {
    if (this.navigator.receive(message)) await this.draw();
    else if (message.kind === "click") await this.reveal(message.id);
  }

  private async reveal(id: string): Promise<void> {
    const included = this.navigator.graph?.included[id];
    const range = included?.range ?? this.navigator.graph?.sources[id];
    if (!range) return;
    // The panel stays with the model while it shows a file that the model includes.
    this.visiting = included && vscode.Uri.parse(included.uri);
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.visiting ?? this.uri, { selection: rangeOf(range), viewColumn });
  }

  private async draw(): Promise<void> {
    this.drawing.abort();
    if (!this.panel.visible) return; // its page says "ready" when it comes back
    const { signal } = (this.drawing = new AbortController());
    this.panel.title = `Graph of ${nameOf(this.uri)}`;
    this.post({ kind: "busy" });
    try {
      this.post(await this.navigator.draw(this.uri.toString(), signal));
    } catch (error) {
      // After an edit, the next status asks for another drawing.
      if (signal.aborted || (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified)) return;
      this.post(this.navigator.failure(this.uri.toString(), error instanceof Error ? error.message : String(error)));
    }
  }

  private async request(query: Query): Promise<Graph> {
    const client = await this.server.client();
    await vscode.workspace.openTextDocument(this.uri);
    const focus = this.focus && client.code2ProtocolConverter.asPosition(this.focus);
    const params: GraphParams = { textDocument: { uri: this.uri.toString() }, focus, ...query };
    return client.sendRequest<Graph>("csp/graph", params);
  }

  private post(message: ToPanel): void {
    void this.panel.webview.postMessage(message);
  }
}
