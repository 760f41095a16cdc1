// The last answer as plain text, in an output channel that opens only on request.

import * as vscode from "vscode";
import { nameOf } from "../models";
import type { Answer } from "../protocol";

const marks = { sat: "✓", optimal: "✓", exact: "✓", passed: "✓", unsat: "✗", unbounded: "✗", failed: "✗", error: "✗", unknown: "?" };

export class ResultsChannel implements vscode.Disposable {
  // Users' settings name the language. Their key bindings name the channel, and its being the first that is not a log.
  private readonly channel = vscode.window.createOutputChannel("CSP Results", "csp-results");

  dispose(): void {
    this.channel.dispose();
  }

  /** The view shows the end of a long text, so that is where the summary goes. */
  write(model: vscode.Uri, { status, summary, text }: Answer): void {
    this.channel.replace(`${text}${text && "\n"}${marks[status]} ${nameOf(model)}: ${summary}`);
  }
}
