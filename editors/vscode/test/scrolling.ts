// Measures the results panel on a grid of 100 by 365 cells: how long it takes to show, and its frames while it is scrolled.

import { yearModel } from "./large-table";
import { shows, Workbench } from "./workbench";

const frames = 240;

/** Scrolls a grid down and to the right, a step in each frame, and returns the milliseconds between frames. */
async function scroll(grid: Element, count: number): Promise<number[]> {
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  const gaps: number[] = [];
  for (let last = await frame(); gaps.length < count; ) {
    grid.scrollBy(40, 8);
    const now = await frame();
    gaps.push(now - last);
    last = now;
  }
  return gaps.sort((a, b) => a - b);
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

const code = new Workbench();
try {
  await code.start({ "year.csp": yearModel });
  await code.open("year.csp");
  await shows(code.page.locator(".statusbar"), /treewidth/);
  const asked = Date.now();
  await code.clickLens("Run", code.page.locator("iframe.webview"));
  await code.panel.locator("#answer").evaluate(painted);
  console.log(`painted ${Date.now() - asked} ms after Run, with the opening of the panel`);
  code.write("year.csp", yearModel.replace("/ 3", "/ 7"));
  await shows(code.panel.locator("#outdated"), /edited/);
  console.log(`painted ${Math.round(await code.panel.locator("#again").evaluate(runAgain))} ms after Run again`);
  console.log(await code.panel.locator(".summary").textContent());

  // Unlike the time between frames, these do not depend on what else the machine is doing.
  const [tab, browser] = [await code.page.context().newCDPSession(code.page), await code.page.context().browser()?.newBrowserCDPSession()];
  await tab.send("Performance.enable", { timeDomain: "threadTicks" });
  const seconds = async (): Promise<{ main: number; all: number }> => ({
    main: (await tab.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ThreadTime")?.value ?? NaN,
    all: (await browser?.send("SystemInfo.getProcessInfo"))?.processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0) ?? NaN,
  });
  const grid = code.panel.locator(".scroll");
  const before = await seconds();
  const gaps = await grid.evaluate(scroll, frames);
  const after = await seconds();
  const at = (share: number): string => (gaps[Math.floor(share * gaps.length)] ?? 0).toFixed(1);
  const each = (part: "main" | "all"): string => ((1000 * (after[part] - before[part])) / frames).toFixed(1);
  console.log(`between frames: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
  console.log(`CPU for each frame: ${each("main")} ms on the main thread, ${each("all")} ms in the whole browser`);
  console.log(`elements in the grid: ${await grid.evaluate((element) => element.querySelectorAll("*").length)}`);
} finally {
  await code.stop();
}
