// Asks which solution a run is to stay near.

import * as vscode from "vscode";
import { folderOf, nameOf } from "../models";
import type { Options } from "../protocol";

export async function chooseSolutionToRepair(model: vscode.Uri, lastSolution: string | undefined): Promise<Options | undefined> {
  const title = `Repair a solution of ${nameOf(model)}`;
  if (lastSolution !== undefined) {
    const [last, saved] = [{ label: "The last solution" }, { label: "A saved solution…", description: "a workbook, CSV or JSON" }];
    const picked = await vscode.window.showQuickPick([last, saved], { title, placeHolder: "As few of its values as possible will change" });
    if (picked !== saved) return picked && { nearAnswer: lastSolution };
  }
  const files = await vscode.window.showOpenDialog({ title, defaultUri: folderOf(model), openLabel: "Repair", filters: { Solutions: ["xlsx", "csv", "json"] } });
  return files?.[0] && { near: files[0].fsPath };
}
