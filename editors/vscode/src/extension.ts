import * as vscode from "vscode";
import { DataChooser } from "./data";
import { CurrentModel, keepOpen, reveal } from "./models";
import { GraphPanel } from "./panel";
import type { Options } from "./protocol";
import { ResultsChannel } from "./results/channel";
import { exportSolution } from "./results/export";
import { isTab } from "./results/messages";
import { ResultsPanel } from "./results/panel";
import { chooseSolutionToRepair } from "./results/repair";
import { Results, type ShownQuestion } from "./results/results";
import { showShading } from "./results/shading";
import { rangeOf, Server } from "./server";
import { showStatus } from "./status";
import { Tests } from "./testing";

const questions: ShownQuestion[] = ["run", "count", "explain", "relax", "values"];

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  const current = new CurrentModel();
  const data = new DataChooser(context.workspaceState, server);
  const results = new Results(server);
  const panel = new ResultsPanel(context, server, results, current);
  const channel = new ResultsChannel();
  const resultsOf = (uri: unknown) => (uri instanceof vscode.Uri ? results.of(uri) : undefined);
  running = server;

  async function answer(question: ShownQuestion, model: vscode.TextDocument, options?: Options): Promise<void> {
    const answered = results.ask(question, model, options);
    panel.show(results.add(model.uri));
    void keepOpen(model);
    const given = await answered;
    if (!given) return;
    channel.write(model.uri, given);
    const first = (question === "explain" ? given.conflict : given.relaxed)?.[0];
    if (first && given.version === model.version) await reveal(model.uri, rangeOf({ start: first.start, end: first.start }), true);
  }

  async function chooseData(model: vscode.TextDocument): Promise<void> {
    const shown = results.of(model.uri);
    // A question that failed for want of data is asked again.
    if ((await data.choose(model)) && shown && shown.tab !== "earlier" && shown.results.get(shown.tab)?.answer.status === "error") await answer(shown.tab, model);
  }

  async function repair(model: vscode.TextDocument, answerId: unknown): Promise<void> {
    const options = typeof answerId === "string" ? { nearAnswer: answerId } : await chooseSolutionToRepair(model.uri, results.of(model.uri)?.lastSolution);
    if (options) await answer("run", model, options);
  }

  context.subscriptions.push(
    current,
    data,
    results,
    panel,
    channel,
    new Tests(server),
    showShading(results),
    showStatus(server, current),
    GraphPanel.restorer(context, server),
    ...questions.map((question) => current.command(`cspc.${question}`, (model) => answer(question, model))),
    current.command("cspc.repair", repair),
    current.command("cspc.chooseData", chooseData),
    current.command("cspc.graph", (model) => {
      GraphPanel.show(context, server, model.uri);
    }),
    vscode.commands.registerCommand("cspc.export", (uri: unknown) => exportSolution(server, resultsOf(uri) ?? resultsOf(current.uri))),
    vscode.commands.registerCommand("cspc.stop", (uri: unknown, question: unknown) => {
      if (isTab(question)) results.stop(resultsOf(uri), question);
      else results.stop();
    }),
    vscode.commands.registerCommand("cspc.restart", () => {
      server.restart();
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
