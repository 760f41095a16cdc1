// The results panel's side in the extension. The server writes each answer's HTML, and this passes it on.

import * as vscode from "vscode";
import { html, panelColumn } from "../html";
import { type CurrentModel, documentAt, nameOf, openOrSay, reveal } from "../models";
import type { Answer } from "../protocol";
import { ask } from "../question";
import type { Server } from "../server";
import { type FromPanel, isTab, type Tab, tabs, type ToPanel } from "./messages";
import { doing, type ModelResults, type Results } from "./results";

/** The commands that the page may have run as they are. */
const commands = ["explain", "relax", "chooseData", "export"];

const body = `
  <header id="bar">
    <nav role="tablist" aria-label="Answers">${Object.entries(tabs)
      .map(([tab, title]) => `<button role="tab" data-tab="${tab}" aria-controls="answer">${title}</button>`)
      .join("")}</nav>
    <button id="stop" class="primary" data-command="stop" hidden>Stop</button>
    <button id="again" data-command="again" hidden>Run again</button>
    <button id="export" data-command="export" hidden>Export…</button>
  </header>
  <div id="scroller">
    <div id="notice" class="notice" hidden>
      <span id="outdated" role="status"></span>
      <button id="repair" class="primary" data-command="repair" title="Run again, changing as few values of the last solution as possible">Repair</button>
    </div>
    <p id="progress" hidden></p>
    <main id="answer" role="tabpanel"></main>
  </div>`;

export class ResultsPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private model: ModelResults | undefined;
  /** What the page has, so that a large answer is not sent with each sign of progress. */
  private sentHtml: string | undefined;
  /** The page is listening, and has the report's style sheet. */
  private ready = false;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly results: Results,
    private readonly current: CurrentModel,
  ) {
    this.listeners = vscode.Disposable.from(
      results.onDidChange((model) => {
        if (model === this.model) this.update();
      }),
      current.onDidChange(() => {
        this.model = (current.uri && results.of(current.uri)) ?? this.model;
        this.update();
      }),
    );
  }

  dispose(): void {
    this.listeners.dispose();
    this.panel?.dispose();
  }

  show(model: ModelResults): void {
    this.model = model;
    if (this.panel) this.panel.reveal(undefined, !this.panel.active);
    else this.create();
    this.update();
  }

  private create(): void {
    this.ready = false;
    const assets = vscode.Uri.joinPath(this.context.extensionUri, "dist", "webview");
    const options = { enableScripts: true, retainContextWhenHidden: true, enableFindWidget: true, localResourceRoots: [assets] };
    const panel = (this.panel = vscode.window.createWebviewPanel("cspc.results", "Results", { viewColumn: panelColumn(), preserveFocus: true }, options));
    panel.webview.html = html(panel.webview, assets, { title: "Results", style: "results/results.css", script: "results/main.js", body });
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.model && this.receive(message, this.model));
    panel.onDidChangeViewState(() => {
      if (panel.active && this.model) this.current.set(this.model.uri);
      else this.update();
    });
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private update(): void {
    const { model, panel } = this;
    if (!model || !panel) return;
    panel.title = `Results of ${nameOf(model.uri)}`;
    if (!this.ready || !panel.visible) return;
    const result = model.results.get(model.tab);
    const running = model.running.get(model.tab);
    const content = result ? htmlOf(result.answer) : "";
    this.post({
      kind: "view",
      model: model.uri.toString(),
      tab: model.tab,
      answered: [...model.results.keys()],
      busy: [...model.running.keys()],
      progress: running && model.tab !== "earlier" ? [doing[model.tab], running.progress].filter(Boolean).join(" · ") : "",
      outdated: result ? model.outdated(result) : "",
      exportable: result?.answer.tables !== undefined,
      repairable: model.tab === "run" && !running && model.lastSolution !== undefined,
      trace: (running && result?.interim ? running.trace : result?.answer.trace) ?? [],
      html: content === this.sentHtml ? undefined : content,
    });
    this.sentHtml = content;
  }

  private async receive(message: FromPanel, model: ModelResults): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.post({ kind: "style", css: await (await this.server.client()).sendRequest<string>("csp/stylesheet").catch(() => "") });
        [this.ready, this.sentHtml] = [true, undefined];
        this.update();
        return;
      case "tab":
        if (isTab(message.tab)) await this.turnTo(message.tab, model);
        return;
      case "command":
        if (message.name === "stop") this.results.stop(model, model.tab);
        else if (message.name === "again") await this.again(model.tab, model);
        else if (message.name === "repair") await vscode.commands.executeCommand("cspc.repair", model.uri, model.lastSolution);
        else if (message.name === "undoPick") await this.undoPick(model);
        else if (commands.includes(message.name)) await vscode.commands.executeCommand(`cspc.${message.name}`, model.uri);
        return;
      case "reveal":
        return this.reveal(model, message);
      case "pick":
        return this.pick(message.assume, model);
      case "leeway":
        model.leeway = message.leeway;
        return this.again("relax", model);
      case "why":
        return this.explain(model, message.assume);
    }
  }

  /** A tab without an answer asks its question. */
  private async turnTo(tab: Tab, model: ModelResults): Promise<void> {
    if (!model.results.has(tab) && !model.running.has(tab)) return this.again(tab, model);
    model.tab = tab;
    this.update();
  }

  private async again(tab: Tab, model: ModelResults): Promise<void> {
    await vscode.commands.executeCommand(`cspc.${tab === "earlier" ? "run" : tab}`, model.uri);
  }

  private async pick(assume: string[], model: ModelResults): Promise<void> {
    model.picks.push(assume);
    await this.again("values", model);
  }

  private async undoPick(model: ModelResults): Promise<void> {
    model.picks.pop();
    await this.again("values", model);
  }

  private async explain(model: ModelResults, assume: string[]): Promise<void> {
    if (!(await openOrSay(model.uri))) return;
    const answer = await ask(this.server, "explain", model.uri, { options: { assume }, stop: new vscode.CancellationTokenSource().token });
    this.post({ kind: "reason", assumption: assume.at(-1) ?? "", html: answer.html ?? "" });
  }

  private async reveal(model: ModelResults, { file, line, column }: { file: string; line: number; column: number }): Promise<void> {
    const result = model.results.get(model.tab);
    const inModel = file === result?.answer.model;
    const now = inModel ? documentAt(model.uri)?.getText() : undefined;
    const at = new vscode.Position(result && now !== undefined ? lineNow(line - 1, result.text, now) : line - 1, column - 1);
    await reveal(inModel ? model.uri : vscode.Uri.file(file), new vscode.Range(at, at));
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }
}

/** An older server, which the settings may name, has no HTML and no style sheet. */
function htmlOf({ html, summary, text }: Answer): string {
  return html ?? `<pre>${`${summary}\n\n${text}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`;
}

/** Finds a line of an earlier text in a later one: the nearest line that reads the same, if there is one. */
function lineNow(line: number, before: string, after: string): number {
  const wanted = before.split(/\r?\n/)[line];
  const same = after.split(/\r?\n/).flatMap((text, index) => (text === wanted ? [index] : []));
  return same.sort((a, b) => Math.abs(a - line) - Math.abs(b - line))[0] ?? line;
}
