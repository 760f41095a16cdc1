// The status bar items, which give the current model's structure and its data.

import * as vscode from "vscode";
import type { CurrentModel } from "./models";
import type { Status } from "./protocol";
import type { Server } from "./server";

const icons = { ready: "$(type-hierarchy)", incomplete: "$(edit)", conflict: "$(warning)" };

export function showStatus(server: Server, current: CurrentModel): vscode.Disposable {
  const statuses = new Map<string, Status>();
  const structure = vscode.window.createStatusBarItem("structure", vscode.StatusBarAlignment.Right, 101);
  structure.name = "CSP Structure";
  structure.command = "cspc.graph";
  const data = vscode.window.createStatusBarItem("data", vscode.StatusBarAlignment.Right, 102);
  data.name = "CSP Data";
  data.command = "cspc.chooseData";
  data.tooltip = "Choose the model's data";

  function update(): void {
    // No editor is active while a panel is.
    const uri = vscode.window.activeTextEditor?.document.uri ?? current.uri;
    const status = statuses.get(uri?.toString() ?? "");
    data.text = `$(database) ${status?.data ?? ""}`;
    if (status?.data) data.show();
    else data.hide();
    if (!status) {
      structure.hide();
      return;
    }
    structure.text = `${icons[status.state]} ${status.summary}`;
    structure.tooltip = [...status.details, "Click to show the graph"].join("\n");
    structure.backgroundColor = status.state === "conflict" ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    structure.show();
  }

  return vscode.Disposable.from(
    structure,
    data,
    current.onDidChange(update),
    server.onStatus((status) => {
      statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      update();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      statuses.delete(document.uri.toString());
      update();
    }),
  );
}
