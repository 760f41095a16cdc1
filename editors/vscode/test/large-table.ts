// A year's rota in the results panel, of which only the cells in sight are in the page.

import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { eventually, type Scenario, shows, type Workbench } from "./workbench";

export const yearModel = `enum Shift = {early, late, night, off}
var on[1..100, 1..365] in Shift
for n in 1..100, d in 1..365 { constraint on[n, d] == Shift[1 + (n * n + d) / 3 % 4] }
`;

function shift(nurse: number, day: number, period = 3): string | undefined {
  return ["early", "late", "night", "off"][Math.floor((nurse * nurse + day) / period) % 4];
}

function yearGrid(code: Workbench): Locator {
  return code.panel.getByRole("grid", { name: "on" });
}

/** Reads the middle of the grid as a person would: the cell there, the label at the left edge and the heading at the top. */
async function middle(grid: Locator): Promise<{ nurse: number; day: number; text: string }> {
  return grid.evaluate((element) => {
    const { x, y } = element.getBoundingClientRect();
    const [across, down, edge] = [x + element.clientWidth / 2, y + element.clientHeight / 2, 8];
    const at = (left: number, top: number): string => document.elementFromPoint(left, top)?.textContent ?? "";
    return { nurse: Number(at(x + edge, down)), day: Number(at(across, y + edge)), text: at(across, down) };
  });
}

export const largeTable: Scenario = {
  files: { "year.csp": yearModel },
  steps: {
    async "wherever it is scrolled, the right cells are under their headings, and few others are in the page"(code) {
      const grid = yearGrid(code);
      await code.open("year.csp");
      await code.clickLens("Run", code.page.locator("iframe.webview"));
      assert.deepEqual([await grid.getAttribute("aria-rowcount"), await grid.getAttribute("aria-colcount")], ["101", "366"]);
      for (const [left, top] of [[9000, 1500], [8800, 1400], [100, 1450], [300, 20], [5000, 900]] as const) {
        await grid.evaluate((element, place) => {
          element.scrollTo(place);
        }, { left, top });
        await eventually(async () => {
          const { nurse, day, text } = await middle(grid);
          assert.equal(text, shift(nurse, day));
        });
        assert.ok((await grid.locator("td").count()) < 1500);
      }
      await code.look("year");
    },

    async "another solution comes in at the same place"(code) {
      const before = await middle(yearGrid(code));
      code.write("year.csp", yearModel.replace("/ 3", "/ 7"));
      await shows(code.panel.locator("#outdated"), /edited/);
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await code.panel.locator("#notice").waitFor({ state: "hidden" });
      assert.deepEqual(await middle(yearGrid(code)), { ...before, text: shift(before.nurse, before.day, 7) });
    },

    async "the keys move a cursor that a screen reader can follow"(code) {
      const grid = yearGrid(code);
      await grid.focus();
      for (const key of ["Control+End", "ArrowLeft", "ArrowUp"]) await code.page.keyboard.press(key);
      const cell = grid.locator(`#${(await grid.getAttribute("aria-activedescendant")) ?? ""}`);
      assert.deepEqual([await cell.getAttribute("aria-colindex"), await cell.textContent()], ["365", shift(99, 364, 7)]);
    },
  },
};
