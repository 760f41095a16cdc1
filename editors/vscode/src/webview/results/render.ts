// Puts an answer's HTML in the page. A better solution changes only what differs, so a scroll that is under way goes on, and the focus stays.

import morphdom from "morphdom";
import { connectFinder } from "./finder";
import { TableData } from "./table-data";
import { VirtualTable } from "./virtual-table";

const virtualTables = new WeakMap<Element, VirtualTable>();

function dataOf(scroller: Element): TableData {
  return new TableData(scroller.querySelector("template")?.content.textContent ?? "");
}

/** Says whether an element that is kept is to be made like its successor. */
function beforeUpdate(kept: HTMLElement, next: HTMLElement): boolean {
  const table = virtualTables.get(kept);
  if (table) {
    table.show(dataOf(next));
    return false;
  }
  if (kept.dataset.key === "progress") return false; // the plot's place
  if (kept.classList.contains("finder")) return false; // it has the user's text
  if (kept instanceof HTMLSelectElement) return false; // the user's choice may be newer than the answer
  if (kept instanceof HTMLDetailsElement && next instanceof HTMLDetailsElement) next.open = kept.open;
  return !kept.isEqualNode(next) || next.querySelector(".virtual") !== null;
}

/** A virtual table is a part of its own, so that it never turns into a plain one or another's. */
function keyOf(node: Node): string | undefined {
  if (!(node instanceof HTMLElement)) return undefined;
  return node.classList.contains("virtual") ? `virtual ${node.ariaLabel ?? ""}` : node.dataset.key;
}

export function render(parent: HTMLElement, html: string, keepPlace: boolean): void {
  const next = document.createElement("div");
  next.innerHTML = html;
  if (keepPlace) morphdom(parent, next, { childrenOnly: true, getNodeKey: keyOf, onBeforeElUpdated: beforeUpdate });
  else parent.replaceChildren(...next.childNodes);
  for (const scroller of parent.querySelectorAll<HTMLElement>(".virtual")) {
    if (virtualTables.has(scroller)) continue;
    const table = new VirtualTable(scroller, dataOf(scroller));
    virtualTables.set(scroller, table);
    connectFinder(scroller, table);
  }
}
