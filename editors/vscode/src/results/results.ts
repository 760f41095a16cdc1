// The answers about each model, and the questions that are being answered.

import * as vscode from "vscode";
import { documentAt, nameOf } from "../models";
import type { Answer, Options, Question } from "../protocol";
import { ask } from "../question";
import type { Server } from "../server";
import type { Leeway, Point, Tab } from "./messages";

export type ShownQuestion = Tab & Question;

export const doing = { run: "Solving", count: "Counting", explain: "Explaining", relax: "Relaxing", values: "Exploring" };

/** An answer, with the text that it is about. */
export interface Result {
  answer: Answer;
  text: string;
  edited: boolean;
  dataRevision: number;
  /** It is the best so far of a run that goes on. */
  interim: boolean;
}

interface Running {
  stop: vscode.CancellationTokenSource;
  /** All that the answer depends on. */
  inputs: string;
  progress: string;
  trace: Point[];
}

export class ModelResults {
  readonly results = new Map<Tab, Result>();
  readonly running = new Map<Tab, Running>();
  tab: Tab = "run";
  /** The values that were picked in Explore after each click, so that one can be undone. */
  readonly picks: string[][] = [];
  leeway: Leeway = {};
  /** The id of the latest run that found a solution, which outlasts runs that find none. */
  lastSolution: string | undefined;
  /** The result whose lines are shaded. */
  marked: Result | undefined;
  dataRevision = 0;

  constructor(readonly uri: vscode.Uri) {}

  /** What the user has set on a question's tab. */
  optionsOf(question: ShownQuestion): Options {
    if (question === "values") return { assume: this.picks.at(-1) ?? [] };
    return question === "relax" ? this.leeway : {};
  }

  outdated({ dataRevision, edited }: Result): string {
    if (edited) return "The model has been edited since this answer.";
    return this.dataRevision > dataRevision ? "The data has changed since this answer." : "";
  }
}

export class Results implements vscode.Disposable {
  private readonly models = new Map<string, ModelResults>();
  private readonly changes = new vscode.EventEmitter<ModelResults>();
  private readonly listeners: vscode.Disposable;

  readonly onDidChange = this.changes.event;

  constructor(private readonly server: Server) {
    this.listeners = vscode.Disposable.from(
      this.changes,
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        this.compare(document);
      }),
      vscode.workspace.onDidOpenTextDocument((document) => {
        this.compare(document);
      }),
      server.onRevision(({ uri, dataRevision }) => {
        const model = this.of(vscode.Uri.parse(uri));
        if (!model || dataRevision <= model.dataRevision) return;
        model.dataRevision = dataRevision;
        this.changes.fire(model);
      }),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  of(uri: vscode.Uri): ModelResults | undefined {
    return this.models.get(uri.toString());
  }

  add(uri: vscode.Uri): ModelResults {
    const model = this.of(uri) ?? new ModelResults(uri);
    this.models.set(uri.toString(), model);
    return model;
  }

  /** Stops one question of a model, all of a model's, or all. */
  stop(model?: ModelResults, question?: Tab): void {
    for (const { running } of model ? [model] : this.models.values()) {
      for (const [tab, { stop }] of running) {
        if (tab === (question ?? tab)) stop.cancel();
      }
    }
  }

  /** Returns the answer, unless the same question is being answered already or is asked again meanwhile. */
  async ask(question: ShownQuestion, document: vscode.TextDocument, given?: Options): Promise<Answer | undefined> {
    const model = this.add(document.uri);
    const text = document.getText();
    const { dataRevision } = model;
    const options = given ?? model.optionsOf(question);
    const inputs = JSON.stringify([text, dataRevision, options]);
    const before = model.running.get(question);
    const shown = model.results.get(question);
    model.tab = question;
    if (before?.inputs === inputs && !before.stop.token.isCancellationRequested) {
      this.changed(model);
      return undefined;
    }
    // The server stops the one before, and starts a run from its best solution.
    const running: Running = { stop: new vscode.CancellationTokenSource(), inputs, progress: "", trace: [] };
    const isCurrent = (): boolean => model.running.get(question) === running;
    const resultOf = (answer: Answer, interim: boolean): Result => ({
      answer,
      text,
      interim,
      edited: (documentAt(model.uri)?.getText() ?? text) !== text,
      // The server counts from 0 again when the model is opened again, or when it restarts.
      dataRevision: Math.max(dataRevision, answer.dataRevision ?? 0),
    });
    if (question === "run" && shown?.answer.stopped && (shown.answer.tables ?? shown.answer.trace)) model.results.set("earlier", shown);
    model.running.set(question, running);
    this.changed(model);
    try {
      const title = `${doing[question]} ${nameOf(model.uri)}`;
      const answer = await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title }, () =>
        ask(this.server, question, model.uri, {
          stop: running.stop.token,
          options,
          onProgress: (progress) => {
            running.progress = progress;
            this.changed(model);
          },
          onUpdate: ({ trace, best }) => {
            running.trace = trace ?? [];
            if (best && isCurrent()) model.results.set(question, resultOf(best, true));
            this.changed(model);
          },
        }),
      );
      const result = resultOf(answer, false);
      if (!isCurrent()) {
        if (question === "run" && answer.tables) model.results.set("earlier", result);
        return undefined;
      }
      model.results.set(question, result);
      if (question === "run" && answer.tables) model.lastSolution = answer.id;
      if (question !== "count" && question !== "values") model.marked = result;
      return answer;
    } finally {
      if (isCurrent()) model.running.delete(question);
      running.stop.dispose();
      this.changed(model);
    }
  }

  private changed(model: ModelResults): void {
    void vscode.commands.executeCommand("setContext", "cspc.running", [...this.models.values()].some(({ running }) => running.size > 0));
    this.changes.fire(model);
  }

  private compare(document: vscode.TextDocument): void {
    const model = this.of(document.uri);
    if (!model) return;
    const text = document.getText();
    for (const result of model.results.values()) result.edited = result.text !== text;
    this.changes.fire(model);
  }
}
