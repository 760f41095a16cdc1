// Saves the solution that is on show as a workbook, a page, CSV or JSON.

import * as vscode from "vscode";
import { ExecuteCommandRequest } from "vscode-languageclient";
import { folderOf, nameOf } from "../models";
import { plain, type Server } from "../server";
import type { ModelResults } from "./results";

interface Format extends vscode.QuickPickItem {
  ending: string;
  table?: string;
}

export async function exportSolution(server: Server, model: ModelResults | undefined): Promise<void> {
  const answer = model && [model.tab, "run" as const, "earlier" as const].map((tab) => model.results.get(tab)?.answer).find((each) => each?.tables);
  if (!model || !answer?.tables) {
    void vscode.window.showInformationMessage(model?.running.has("run") ? "Stop the run first." : "There is no solution to export. Run the model first.");
    return;
  }
  const formats: Format[] = [
    { label: "Workbook", description: "a tab for each table", ending: "xlsx" },
    { label: "Page", description: "one HTML file, to send or print", ending: "html" },
    { label: "JSON", description: "for programs", ending: "json" },
    ...answer.tables.map((table) => ({ label: `CSV of ${table}`, ending: "csv", table })),
  ];
  const format = await vscode.window.showQuickPick(formats, { title: `Export the solution of ${nameOf(model.uri)}` });
  if (!format) return;
  const folder = folderOf(model.uri);
  const name = `${nameOf(model.uri).replace(/\.csp$/, "")}-${format.table ?? "solution"}.${format.ending}`;
  const target = await vscode.window.showSaveDialog({ defaultUri: folder && vscode.Uri.joinPath(folder, name), filters: { [format.label]: [format.ending] } });
  if (!target) return;
  try {
    await (await server.client()).sendRequest(ExecuteCommandRequest.type, {
      command: "csp.export",
      arguments: [model.uri.toString(), target.fsPath, { answer: answer.id, table: format.table }],
    });
    void vscode.window.showInformationMessage(`Saved ${plain(nameOf(target))}.`);
  } catch (error) {
    void vscode.window.showErrorMessage(`Nothing was saved: ${plain(error instanceof Error ? error.message : String(error))}.`);
  }
}
