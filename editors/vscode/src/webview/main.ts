// The script of the graph panel's page.

import { isView, type PanelState, type Picture, type ToPanel, views, type Action } from "../messages";
import { byId } from "./dom";
import { around, fitLabels, labelOf, parse } from "./picture";
import { Viewport } from "./viewport";

const host = acquireVsCodeApi<PanelState>();
const canvas = byId("canvas");
const find = byId("find") as HTMLInputElement;
const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
const viewport = new Viewport(canvas);
let shown: Picture | undefined;
let visits = 0;
let resizing: number | undefined;

function post(action: Action): void {
  host.postMessage({ ...action, room: { width: canvas.clientWidth, height: canvas.clientHeight } });
}

function mark(name: string, parts: Element[]): void {
  for (const part of canvas.querySelectorAll(`.${name}`)) part.classList.remove(name);
  for (const part of parts) part.classList.add(name);
  canvas.classList.toggle(`has-${name}`, parts.length > 0);
}

function show(picture: Picture): void {
  const before = shown;
  shown = picture;
  host.setState({ uri: picture.uri, view: picture.view });
  showControls(picture); // first, since they decide how much room is left
  if (picture.svg !== before?.svg || picture.clickable.join() !== before.clickable.join()) {
    viewport.show(picture.svg === "" ? undefined : parse(picture.svg, picture.clickable));
    fitLabels(canvas);
    mark("near", []);
    search();
  }
  const start = picture.start === "" ? null : canvas.querySelector(`#${CSS.escape(picture.start)}`);
  if (picture.subject !== before?.subject || before.svg === "") viewport.open(start);
  mark("start", start && picture.partial ? [start] : []);
  if (start && picture.found !== "") {
    mark("found", [start]);
    viewport.bringIntoView(start);
  }
}

function showControls(picture: Picture): void {
  for (const tab of tabs) tab.ariaSelected = String(tab.textContent === views[picture.view]);
  const steps = picture.trail.map((title, depth) => {
    const step = Object.assign(document.createElement("button"), { textContent: title, title, disabled: depth === picture.trail.length - 1 });
    step.addEventListener("click", () => {
      post({ kind: "back", depth });
    });
    return step;
  });
  byId("trail").replaceChildren(...steps);
  byId("switch").hidden = !picture.switchable;
  byId("switch").textContent = picture.view === "timeline" ? "Network" : "Timeline";
  byId("more").hidden = !picture.partial;
  byId("summary").textContent = picture.summary;
  byId("found").textContent = picture.found;
  const pieces = picture.note.split(/`([^`]*)`/);
  byId("note").replaceChildren(...pieces.map((text, i) => (i % 2 === 0 ? text : Object.assign(document.createElement("code"), { textContent: text }))));
  document.body.classList.remove("busy");
  document.body.classList.toggle("empty", picture.svg === "");
}

/** Goes to the next match. Only the server knows every variable, so it is asked unless the picture is a whole graph with a match. */
function findNext(): void {
  const found = shown?.partial === false && shown.trail.length === 0 ? search() : [];
  const next = found[visits % found.length];
  if (next) viewport.bringIntoView(next);
  else post({ kind: "find", text: find.value.trim(), skip: visits });
  visits++;
}

function search(): Element[] {
  const wanted = find.value.toLowerCase().replaceAll(" ", "");
  const matches = (node: Element): boolean => labelOf(node).toLowerCase().replaceAll(" ", "").includes(wanted);
  const found = wanted === "" ? [] : [...canvas.querySelectorAll(".node")].filter(matches);
  mark("found", found);
  return found;
}

function partOf(event: Event): SVGGElement | null {
  return event.target instanceof Element ? event.target.closest<SVGGElement>(".node, .edge") : null;
}

function activate(event: Event): void {
  const part = partOf(event);
  if (part) post({ kind: "click", id: part.id });
}

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  if (data.kind === "picture") show(data);
  else if (data.kind === "busy") document.body.classList.add("busy");
  else mark("cursor", data.ids.flatMap((id) => document.getElementById(id) ?? []));
});

// How much of a large graph can be read depends on the room.
window.addEventListener("resize", () => {
  const settled = 300;
  window.clearTimeout(resizing);
  resizing = window.setTimeout(() => {
    if (shown?.partial) post({ kind: "ready" });
  }, settled);
});

canvas.addEventListener("click", activate);
canvas.addEventListener("keydown", (event) => {
  if (event.key === "Enter") activate(event);
});
canvas.addEventListener("pointerover", (event) => {
  const part = partOf(event);
  mark("near", part && !part.classList.contains("band") ? around(part) : []);
});
canvas.addEventListener("pointerleave", () => {
  mark("near", []);
});
find.addEventListener("input", () => {
  visits = 0;
  search();
  if (find.value === "" && shown?.found) post({ kind: "find", text: "", skip: 0 });
});
find.addEventListener("keydown", (event) => {
  if (event.key === "Enter") findNext();
});
byId("switch").addEventListener("click", () => {
  post({ kind: "view", view: shown?.view === "timeline" ? "temporal" : "timeline" });
});
byId("more").addEventListener("click", () => {
  post({ kind: "more" });
});
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    if (isView(tab.dataset.view)) post({ kind: "view", view: tab.dataset.view });
  });
}
for (const [id, factor] of Object.entries({ in: 1.4, out: 1 / 1.4 })) {
  byId(id).addEventListener("click", () => {
    viewport.zoom(factor);
  });
}
byId("fit").addEventListener("click", () => {
  viewport.fit();
});

post({ kind: "ready" });
