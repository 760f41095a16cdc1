// The whole job in the editor: from choosing data to an export, from a conflict to its repair, and narrowing a configurator.

import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import * as path from "node:path";
import type { Locator } from "playwright-core";
import { rota, ward } from "./wards";
import { counts, eventually, type Scenario, shows, textOf, type Workbench } from "./workbench";

function example(name: string): Record<string, string> {
  return { [name]: readFileSync(`../../examples/${name}`, "utf8") };
}

function lenses(code: Workbench): Locator {
  return code.inEditor(".codelens-decoration");
}

function statusBar(code: Workbench): Locator {
  return code.page.locator(".statusbar");
}

/** How many of the model's lines are in sight and shaded. */
async function shaded(code: Workbench): Promise<number> {
  return code.inEditor(".view-overlays .cdr[class*=TextEditorDecorationType]").count();
}

export const roster: Scenario = {
  files: { "roster.csp": rota, "wards/east.json": ward(16, 28), "wards/partial.json": '{"days": 7}', "wards/other.json": '{"name": 1}' },
  steps: {
    async "the data that fits is offered first, and the choice shows in the lens and the status bar"(code) {
      await code.open("roster.csp");
      await code.clickLens("Choose data", code.page.locator(".quick-input-list").getByText("wards/east.json"));
      await shows(code.page.locator(".quick-input-list .label-name"), /^wards\/east.json\nwards\/partial.json\nAnother file/);
      await code.look("choose-data");
      await code.pick("wards/east.json");
      await shows(lenses(code), /Data: wards\/east.json.*448 variables/s);
      await shows(statusBar(code), /Data: wards\/east.json/);
      assert.equal(code.read("roster.csp"), rota);
    },

    async "a run shows its best so far and a plot that moves, and its lens becomes Stop"(code) {
      await code.clickLens("Run", code.page.locator("iframe.webview"));
      await shows(code.panel.locator("header"), /Best so far.*roster.csp with wards\/east.json/s);
      await counts(code.panel.locator("table.grid tbody tr"), 16);
      const line = code.panel.locator(".plot polyline.objective");
      const before = await line.getAttribute("points");
      await eventually(async () => {
        assert.notEqual(await line.getAttribute("points"), before);
      });
      await shows(lenses(code), /Stop/);
      await code.look("running");
    },

    async "a count does not stop the run"(code) {
      await code.panel.getByRole("tab", { name: "Count" }).click();
      await shows(code.panel.locator("h1"), /\d solutions/);
      await code.panel.getByRole("tab", { name: "Solution" }).click();
      await shows(code.panel.locator("#progress"), /Solving.*best so far/);
    },

    async "Stop keeps the best solution, whose penalties show in the model"(code) {
      await code.clickLens("Stop", code.panel.getByRole("button", { name: "Export" }));
      await shows(code.panel.locator("h1"), /not proved the best/);
      await shows(code.inEditor(".view-line"), /\d+ of \d+ broken, cost/);
      await code.look("stopped");
    },

    async "a broken preference leads to its line"(code) {
      await code.panel.locator(".list details", { hasText: "wish" }).evaluate((list: HTMLDetailsElement) => (list.open = true));
      await code.panel.locator(".list details", { hasText: "wish" }).locator("a").first().click();
      await shows(statusBar(code), new RegExp(`Ln ${rota.split("\n").findIndex((line) => line.includes("prefer wish")) + 1}, Col 3`));
    },

    async "an edit outdates the answer, which can still be exported while the panel has the focus"(code) {
      await code.append("# later\n");
      await shows(code.panel.locator("#outdated"), /edited since/);
      await code.panel.locator("h1").click();
      await code.command("CSP: Export Solution");
      await code.pick("CSV of on");
      await code.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
      await eventually(() => Promise.resolve().then(() => {
        assert.match(code.read("roster-on.csv"), /^on,1,2,.*,28\nAna(,(early|late|night|off)){28}\n/);
      }));
      await code.look("outdated");
    },

    async "the next run leaves the stopped one in a tab, and the choice of data outlasts a reload"(code) {
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await code.panel.getByRole("tab", { name: "Stopped run" }).click();
      await shows(code.panel.locator("h1"), /not proved the best/);
      await code.look("stopped-run");
      await code.command("CSP: Stop");
      await code.saveAll();
      await code.page.reload();
      await code.open("roster.csp");
      await shows(statusBar(code), /Data: wards\/east.json/);
    },
  },
};

export const conflict: Scenario = {
  files: { ...example("overbooked.csp"), "notes.txt": "Another tab.\n", "promise.csp": "var x in 1..3\nexpect solutions == 4\n" },
  steps: {
    async "Explain reveals the first conflicting line, and each line of the conflict is a link"(code) {
      await code.open("overbooked.csp");
      await code.clickLens("Explain", code.page.locator("iframe.webview"));
      await shows(code.panel.locator("h1"), /no solution/);
      await shows(statusBar(code), /Ln 8, Col 3/);
      await code.look("conflict");
      await code.panel.getByRole("link", { name: /constraint course/ }).click();
      await shows(statusBar(code), /Ln 16, Col 1/);
    },

    async "the shading survives a switch of tabs"(code) {
      const lines = await code.panel.locator(".conflict li").count();
      await code.open("notes.txt");
      await code.open("overbooked.csp");
      await eventually(async () => {
        assert.equal(await shaded(code), lines);
      });
    },

    async "Relax marks what would have to give"(code) {
      await code.panel.getByRole("button", { name: "Relax" }).click();
      await shows(code.panel.locator("h1"), /giving up 1 constraint/);
      await shows(code.inEditor(".view-line"), /given up, by 1/);
      assert.equal(await shaded(code), 1);
      await code.look("relaxed");
    },

    async "each expect is a test, also in a model that is not open"(code) {
      await code.command("Test: Run All Tests");
      await code.inEditor(".testing-run-glyph.codicon-testing-passed-icon").waitFor();
      await shows(code.page.locator(".test-output-peek-tree"), /solutions == 4.*It is 3/s);
      await code.command("View: Toggle Panel Visibility");
    },
  },
};

export const configurator: Scenario = {
  files: { "shop.csp": readFileSync("../../examples/configurator.csp", "utf8").replace("load = 15", "load = 0") },
  steps: {
    async "picking a value narrows the others"(code) {
      const possible = (name: string): Locator => code.panel.getByRole("group", { name, exact: true }).locator("button[aria-pressed]");
      await code.open("shop.csp");
      await code.clickLens("Explore", code.page.locator("iframe.webview"));
      await shows(possible("gears"), /^single6\nhub5\nderailleur7$/);
      await possible("frame").filter({ hasText: "city" }).focus();
      await code.page.keyboard.press("Enter");
      await shows(possible("gears"), /^single6\nhub2$/);
      assert.match(await textOf(code.panel.locator("h1")), /8 solutions/);
    },

    async "a struck-out value says why"(code) {
      await code.panel.getByRole("button", { name: "rack" }).click();
      await shows(code.panel.locator(".reason"), /constraint mount/);
      await code.look("explore");
    },

    async "a deleted model gets a plain message"(code) {
      await code.page.locator(".tab[data-resource-name='shop.csp']").click({ button: "middle" });
      rmSync(path.join(code.folder, "shop.csp"));
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await shows(code.page.locator(".notifications-toasts"), /shop.csp no longer exists/);
    },
  },
};
