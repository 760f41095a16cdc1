// A year's rota in the results panel, of which only the cells in sight are in the page.

import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { counts, eventually, type Scenario, shows, type Workbench } from "./workbench";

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

/** The headings are row 0, and the labels column 0. */
async function cursorIsAt(grid: Locator, row: number, column: number, text: string | undefined): Promise<void> {
  await eventually(async () => {
    const found = await grid.evaluate((element) => {
      const cell = document.getElementById(element.getAttribute("aria-activedescendant") ?? "");
      return [Number(cell?.parentElement?.ariaRowIndex) - 1, Number(cell?.ariaColIndex) - 1, cell?.textContent];
    });
    assert.deepEqual(found, [row, column, text]);
  });
}

export const largeTable: Scenario = {
  files: { "year.csp": `data "year.json"\nparam period\n${yearModel.replace("/ 3", "/ period")}`, "year.json": '{"period": 3}' },
  steps: {
    async "wherever it is scrolled, the right cells are under their headings, and few others are in the page"(code) {
      const grid = yearGrid(code);
      await code.open("year.csp");
      await code.clickLens("Run");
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
      code.write("year.json", '{"period": 7}');
      await shows(code.panel.locator("#outdated"), /data has changed/);
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await code.panel.locator("#notice").waitFor({ state: "hidden" });
      await code.panel.getByRole("button", { name: "Export" }).waitFor();
      assert.deepEqual(await middle(yearGrid(code)), { ...before, text: shift(before.nurse, before.day, 7) });
    },

    async "the keys move a cursor that a screen reader can follow"(code) {
      const grid = yearGrid(code);
      for (const key of ["Control+End", "ArrowLeft", "ArrowUp"]) await grid.press(key);
      await cursorIsAt(grid, 99, 364, shift(99, 364, 7));
    },

    async "Find reaches cells that are not in the page"(code) {
      const [grid, box, tally] = [yearGrid(code), code.panel.getByRole("searchbox", { name: "Find in on" }), code.panel.locator(".finder output")];
      await grid.press("Control+f");
      await counts(code.panel.locator(".finder input:focus"), 1);
      await box.fill("100"); // a nurse and a day
      await cursorIsAt(grid, 100, 0, "100");
      await shows(tally, /^2 of 2$/);
      await code.look("found");
      await box.press("Enter");
      await cursorIsAt(grid, 0, 100, "100");
      await box.press("Shift+Enter");
      await cursorIsAt(grid, 100, 0, "100");
      await box.fill("noon");
      await shows(tally, /^No results$/);
    },
  },
};
