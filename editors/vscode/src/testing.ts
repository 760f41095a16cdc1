// Each expect statement of the workspace's models, as a test in the Testing view.

import * as vscode from "vscode";
import { documentAt, nameOf } from "./models";
import type { Expectation } from "./protocol";
import { ask } from "./question";
import { rangeOf, type Server } from "./server";

const models = "**/*.csp";

export class Tests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("cspc", "CSP");
  private readonly listeners: vscode.Disposable;

  constructor(private readonly server: Server) {
    const watcher = vscode.workspace.createFileSystemWatcher(models);
    this.controller.refreshHandler = () => this.listAll();
    void this.listAll();
    this.controller.createRunProfile("Judge", vscode.TestRunProfileKind.Run, (request, stop) => this.run(request, stop), true);
    this.listeners = vscode.Disposable.from(
      this.controller,
      watcher,
      watcher.onDidCreate((uri) => this.list(uri)),
      watcher.onDidChange((uri) => this.list(uri)),
      watcher.onDidDelete((uri) => {
        this.controller.items.delete(uri.toString());
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, languageId }) => languageId === "csp" && this.list(uri)),
      server.onStatus(({ uri }) => this.list(vscode.Uri.parse(uri))),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async listAll(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles(models)) await this.list(uri);
  }

  private async list(uri: vscode.Uri): Promise<void> {
    if (uri.scheme !== "file" && uri.scheme !== "untitled") return; // such as an old version in a diff
    let expectations: Expectation[] = [];
    try {
      const text = documentAt(uri)?.getText() ?? new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
      if (text.includes("expect")) expectations = await (await this.server.client()).sendRequest<Expectation[]>("csp/expectations", { text });
    } catch {
      // A model that cannot be read has no tests.
    }
    if (expectations.length === 0) {
      this.controller.items.delete(uri.toString());
      return;
    }
    const model = this.controller.items.get(uri.toString()) ?? this.controller.createTestItem(uri.toString(), nameOf(uri), uri);
    model.description = vscode.workspace.asRelativePath(uri).slice(0, -model.label.length - 1);
    model.children.replace(
      expectations.map(({ expected, range }, index) => {
        // The id has the text, so that an edited expectation does not keep its old mark.
        const item = this.controller.createTestItem(`${index} ${expected}`, expected, uri);
        item.range = rangeOf(range);
        return item;
      }),
    );
    this.controller.items.add(model);
  }

  private async run(request: vscode.TestRunRequest, stop: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const asked = (item: vscode.TestItem | undefined, among: readonly vscode.TestItem[] | undefined): boolean =>
      item !== undefined && (among?.includes(item) === true || asked(item.parent, among));
    const byModel = [...this.controller.items].map(([, model]) =>
      [...model.children].map(([, item]) => item).filter((item) => (!request.include || asked(item, request.include)) && !asked(item, request.exclude)),
    );
    for (const item of byModel.flat()) run.enqueued(item);
    for (const items of byModel) {
      const uri = items[0]?.uri;
      if (!uri || stop.isCancellationRequested) continue;
      for (const item of items) run.started(item);
      try {
        await vscode.workspace.openTextDocument(uri);
        const answer = await ask(this.server, "test", uri, { stop });
        run.appendOutput(`${nameOf(uri)}: ${answer.summary}\n${answer.text}\n`.replaceAll("\n", "\r\n"));
        for (const item of items) {
          if (answer.status === "error") run.errored(item, new vscode.TestMessage(answer.summary));
          else report(run, item, answer.expectations?.find((judged) => isAbout(judged, item)));
        }
      } catch (error) {
        for (const item of items) run.errored(item, new vscode.TestMessage(error instanceof Error ? error.message : String(error)));
      }
    }
    run.end();
  }
}

/** The whole range is compared, since an included file's expectations have an empty one at the top of the model. */
function isAbout({ range }: Expectation, item: vscode.TestItem): boolean {
  return item.range?.isEqual(rangeOf(range)) ?? false;
}

function report(run: vscode.TestRun, item: vscode.TestItem, judged: Expectation | undefined): void {
  if (!judged || judged.outcome === "unjudged") {
    run.skipped(item);
  } else if (judged.outcome === "met") {
    run.passed(item);
  } else {
    const message = new vscode.TestMessage(`${judged.outcome === "undecided" ? "Undecided: it" : "It"} is ${judged.actual}.`);
    if (item.uri && item.range) message.location = new vscode.Location(item.uri, item.range);
    run.failed(item, message);
  }
}
