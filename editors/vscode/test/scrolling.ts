// Measures the results panel on a grid of 100 by 365 cells: how long it takes to show, and its frames while it is scrolled.

import { Workbench } from "./workbench";

const model = `enum Shift = {early, late, night, off}
var on[1..100, 1..365] in Shift
for n in 1..100, d in 1..365 { constraint on[n, d] == Shift[1 + (n * n + d) / 3 % 4] }
`;

/** Scrolls a grid down and to the right, a step in each frame, and returns the milliseconds between frames. */
async function scroll(grid: Element): Promise<number[]> {
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  const gaps: number[] = [];
  for (let last = await frame(); gaps.length < 240; ) {
    grid.scrollBy(40, 8);
    const now = await frame();
    gaps.push(now - last);
    last = now;
  }
  return gaps.sort((a, b) => a - b);
}

const code = new Workbench();
try {
  await code.start({ "year.csp": model });
  await code.open("year.csp");
  await code.clickLens("Run", code.page.locator("iframe.webview"));
  const asked = Date.now();
  const grid = code.panel.locator(".scroll");
  await grid.waitFor();
  console.log(`shown ${Date.now() - asked} ms after Run`);
  const gaps = await grid.evaluate(scroll);
  const at = (share: number): string => (gaps[Math.floor(share * gaps.length)] ?? 0).toFixed(1);
  console.log(`between frames: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms`);
  await code.look("year");
} finally {
  await code.stop();
}
