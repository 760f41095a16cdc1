// What all panels share: their column, and the frame of a page with its content security policy.

import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

export interface PageParts {
  title: string;
  /** The paths of its style sheet and its script among the assets. */
  style: string;
  script: string;
  body: string;
}

/** The panels share a column. By the defaults in package.json it is locked, so that a file does not open over them. */
export function panelColumn(): vscode.ViewColumn {
  const isPanel = ({ input }: vscode.Tab): boolean => input instanceof vscode.TabInputWebview && input.viewType.includes("cspc.");
  const groups = vscode.window.tabGroups.all;
  // A reload of the window leaves the results' group empty.
  const shared = groups.find(({ tabs }) => tabs.some(isPanel)) ?? groups.find(({ tabs }) => tabs.length === 0);
  return shared?.viewColumn ?? (vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
}

export function html(webview: vscode.Webview, assets: vscode.Uri, { title, style, script, body }: PageParts): string {
  const nonce = randomBytes(16).toString("hex");
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="stylesheet" href="${asset(style)}">
  <title>${title}</title>
</head>
<body>${body}
  <script nonce="${nonce}" src="${asset(script)}"></script>
</body>
</html>`;
}
