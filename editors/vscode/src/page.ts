// The graph panel's page. It holds nothing of the user's: that arrives in messages, and is set as text.

import type * as vscode from "vscode";
import { html } from "./html";
import { views } from "./messages";

export function page(webview: vscode.Webview, assets: vscode.Uri): string {
  const tabs = Object.entries(views).map(([view, title]) => `<button role="tab" data-view="${view}">${title}</button>`);
  const body = `
  <header>
    <nav role="tablist" aria-label="View">${tabs.join("")}</nav>
    <input id="find" type="search" placeholder="Find" aria-label="Find a node">
    <button id="out" title="Zoom out" aria-label="Zoom out">−</button>
    <button id="in" title="Zoom in" aria-label="Zoom in">+</button>
    <button id="fit" title="Fit to the panel">Fit</button>
  </header>
  <main id="canvas"></main>
  <p id="note" role="status"></p>
  <footer id="summary"></footer>`;
  return html(webview, assets, { title: "Graph", style: "panel.css", script: "main.js", body });
}
