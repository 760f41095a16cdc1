// Shades the lines that conflict, or that would have to give, in whichever editors show the model.

import * as vscode from "vscode";
import { rangeOf } from "../server";
import type { Results } from "./results";

function shade(background: string, accent: string): vscode.TextEditorDecorationType {
  // A high-contrast theme has no such backgrounds, so there is a bar too.
  return vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor(background),
    borderColor: new vscode.ThemeColor(accent),
    borderStyle: "solid",
    borderWidth: "0 0 0 2px",
    overviewRulerColor: new vscode.ThemeColor(accent),
  });
}

export function showShading(results: Results): vscode.Disposable {
  const conflict = shade("cspc.conflictBackground", "editorError.foreground");
  const relaxed = shade("cspc.relaxedBackground", "editorWarning.foreground");

  function update(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const model = results.of(editor.document.uri);
      if (!model) continue;
      const answer = model.marked && !model.outdated(model.marked) ? model.marked.answer : undefined;
      editor.setDecorations(conflict, answer?.conflict?.map(rangeOf) ?? []);
      editor.setDecorations(relaxed, answer?.relaxed?.map(rangeOf) ?? []);
    }
  }

  return vscode.Disposable.from(conflict, relaxed, results.onDidChange(update), vscode.window.onDidChangeVisibleTextEditors(update));
}
