// The results panel's page: it shows the server's HTML, and reports what is clicked.

import { type FromPanel, isTab, type ToPanel, type View } from "../../results/messages";
import { byId } from "../dom";
import { explore, showReason } from "./explore";
import { followLeeway } from "./leeway";
import { Plot } from "./plot";
import { render } from "./render";

const vscode = acquireVsCodeApi();

function post(message: FromPanel): void {
  vscode.postMessage(message);
}

const answer = byId("answer");
const tabButtons = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const plot = new Plot();
let shown: View | undefined;

function say(id: string, text: string): void {
  const element = byId(id);
  element.hidden = text === "";
  if (element.textContent !== text) element.textContent = text;
}

function show(view: View): void {
  const busy = view.busy.includes(view.tab);
  for (const button of tabButtons) {
    const tab = button.dataset.tab;
    if (!isTab(tab)) continue;
    button.hidden = tab === "earlier" && !view.answered.includes(tab);
    button.tabIndex = tab === view.tab ? 0 : -1;
    button.ariaSelected = String(tab === view.tab);
    button.classList.toggle("busy", view.busy.includes(tab));
  }
  const hadFocus = document.activeElement === byId("stop") || document.activeElement === byId("again");
  byId("stop").hidden = !busy;
  byId("again").hidden = busy || view.tab === "earlier";
  byId("export").hidden = !view.exportable;
  if (hadFocus) byId(busy ? "stop" : "again").focus();
  byId("notice").hidden = view.outdated === "";
  byId("repair").hidden = !view.repairable;
  say("outdated", view.outdated);
  say("progress", view.progress);
  answer.ariaBusy = String(busy);
  if (view.html !== undefined) {
    const keepPlace = view.model === shown?.model && view.tab === shown.tab;
    render(answer, view.html, keepPlace);
    if (!keepPlace) byId("scroller").scrollTop = 0;
    answer.querySelector("[data-key=progress]")?.append(plot.element);
  }
  byId("progress").classList.toggle("alone", !answer.hasChildNodes());
  plot.draw(view.trace);
  shown = view;
}

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  if (data.kind === "view") {
    show(data);
  } else if (data.kind === "reason") {
    showReason(answer, data.assumption, data.html);
  } else {
    const sheet = new CSSStyleSheet();
    // In a layer, the server's rules yield to the panel's own.
    sheet.replaceSync(`@layer report { ${data.css} }`);
    document.adoptedStyleSheets = [sheet];
  }
});

document.addEventListener("click", (event) => {
  const target = event.target instanceof Element ? event.target.closest<HTMLElement>("a, button") : null;
  if (!target) return;
  event.preventDefault();
  const { tab, command, file, line, column } = target.dataset;
  if (isTab(tab)) post({ kind: "tab", tab });
  else if (command) post({ kind: "command", name: command });
  else if (file) post({ kind: "reveal", file, line: Number(line), column: Number(column) });
});

// The arrows only move among the tabs, since choosing one may start a solve.
byId("bar").addEventListener("keydown", (event) => {
  const visible = tabButtons.filter((button) => !button.hidden);
  const at = visible.findIndex((button) => button === event.target);
  const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % visible.length, Home: 0, End: -1 }[event.key];
  if (at >= 0 && to !== undefined) visible.at(to)?.focus();
});

explore(answer, post);
followLeeway(answer, post);
post({ kind: "ready" });
