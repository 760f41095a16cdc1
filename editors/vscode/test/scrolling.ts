// Measures the results panel on a grid of 100 by 365 cells: how long it takes to show, and its frames while it is scrolled.

import assert from "node:assert/strict";
import { yearModel } from "./large-table";
import { shows, Workbench } from "./workbench";

const frames = 240;

/** Scrolls a grid down and to the right, a step in each frame, and returns the milliseconds between frames. */
async function scroll(grid: Element, count: number): Promise<number[]> {
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  const gaps: number[] = [];
  grid.scrollTo(0, 0);
  for (let last = await frame(); gaps.length < count; ) {
    grid.scrollBy(40, 8);
    const now = await frame();
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}

/** Waits until the page has a cell and has drawn a frame with it. */
async function painted(): Promise<void> {
  while (!document.querySelector(".scroll td")) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Clicks the button, and returns the milliseconds until the answer that is not outdated has been drawn. */
async function runAgain(button: HTMLElement): Promise<number> {
  const start = performance.now();
  button.click();
  while (!document.getElementById("notice")?.hidden) await new Promise(requestAnimationFrame);
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}

/** The times are in microseconds, and tdur is the thread's CPU time. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  tdur?: number;
}

/** The milliseconds of CPU that the page's thread spends from each frame to the next. */
function cpuByFrame(events: TraceEvent[]): number[] {
  const starts = events.filter(({ name }) => name === "FireAnimationFrame").sort((a, b) => a.ts - b.ts);
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && pid === starts[0]?.pid && tid === starts[0].tid);
  const cpu = starts.map(() => 0);
  for (const { ts, tdur = 0 } of tasks) {
    const frame = starts.findIndex((start) => start.ts >= ts);
    if (frame >= 0) cpu[frame] = (cpu[frame] ?? 0) + tdur / 1000;
  }
  return cpu;
}

function spread(milliseconds: number[]): string {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const at = (share: number): string => (sorted[Math.floor(share * sorted.length)] ?? 0).toFixed(1);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`;
}

const code = new Workbench();
try {
  await code.start();
  await code.openFolder({ "year.csp": yearModel });
  await code.open("year.csp");
  await shows(code.page.locator(".statusbar"), /treewidth/);
  const asked = Date.now();
  await code.clickLens("Run");
  await code.panel.locator("#answer").evaluate(painted);
  console.log(`painted ${Date.now() - asked} ms after Run, with the opening of the panel`);
  code.write("year.csp", yearModel.replace("/ 3", "/ 7"));
  await shows(code.panel.locator("#outdated"), /edited/);
  console.log(`painted ${Math.round(await code.panel.locator("#again").evaluate(runAgain))} ms after Run again`);
  console.log(await code.panel.locator(".summary").textContent());

  const grid = code.panel.locator(".scroll");
  console.log(`between frames: ${spread(await grid.evaluate(scroll, frames))}`);

  // Unlike the time between frames, this depends little on what else the machine is doing.
  const browser = code.page.context().browser();
  assert.ok(browser);
  await browser.startTracing(code.page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await grid.evaluate(scroll, frames);
  const { traceEvents } = JSON.parse((await browser.stopTracing()).toString()) as { traceEvents: TraceEvent[] };
  console.log(`main thread's CPU in each frame, while traced: ${spread(cpuByFrame(traceEvents))}`);
  console.log(`elements in the grid: ${await grid.evaluate((element) => element.querySelectorAll("*").length)}`);
} finally {
  await code.stop();
}
