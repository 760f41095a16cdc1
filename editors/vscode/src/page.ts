// The graph panel's page. It holds nothing of the user's: that arrives in messages, and is set as text.

import type { PageParts } from "./html";
import { views } from "./messages";

const tabs = Object.entries(views)
  .filter(([view]) => view !== "temporal")
  .map(([view, title]) => `<button role="tab" data-view="${view}">${title}</button>`);

const body = `
  <nav role="tablist" aria-label="View">${tabs.join("")}</nav>
  <header>
    <nav id="trail" aria-label="Open groups"></nav>
    <button id="switch" hidden></button>
    <button id="more" title="Draw twice as many nodes" hidden>More</button>
    <input id="find" type="search" placeholder="Find" aria-label="Find a variable">
    <button id="out" title="Zoom out" aria-label="Zoom out">−</button>
    <button id="in" title="Zoom in" aria-label="Zoom in">+</button>
    <button id="fit" title="Fit to the panel">Fit</button>
  </header>
  <main id="canvas"></main>
  <p id="note" role="status"></p>
  <footer><span id="summary"></span><span id="found" role="status"></span></footer>`;

export const page: PageParts = { title: "Graph", style: "panel.css", script: "main.js", body };
