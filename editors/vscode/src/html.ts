// The frame of a panel's page, with the content security policy that all panels share.

import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

export interface PageParts {
  title: string;
  /** The paths of its style sheet and its script among the assets. */
  style: string;
  script: string;
  body: string;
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
