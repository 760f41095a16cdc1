// The whole job in the editor: from choosing data to an export, from a conflict to its repair, and narrowing a configurator.

import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import * as path from "node:path";
import type { Locator } from "playwright-core";
import { rota, ward } from "./wards";
import { counts, eventually, type Scenario, shows, type Workbench } from "./workbench";

function example(name: string): Record<string, string> {
  return { [name]: readFileSync(`../../examples/${name}`, "utf8") };
}

function lenses(code: Workbench): Locator {
  return code.inEditor(".codelens-decoration");
}

function statusBar(code: Workbench): Locator {
  return code.page.locator(".statusbar");
}

/** The model's lines that are in sight and shaded. */
function shaded(code: Workbench): Locator {
  return code.inEditor(".view-overlays .cdr[class*=TextEditorDecorationType]");
}

/** VS Code names this command after the channel and its place among the extension's channels that are not logs. */
export const keybindings = [{ key: "f7", command: "workbench.action.output.show.extension-output-cspc-lang.cspc-#1-CSP Results" }];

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
      await code.clickLens("Run");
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
      assert.match(await code.saveAs("roster-on.csv"), /^on,1,2,.*,28\nAna(,(early|late|night|off)){28}\n/);
      await code.look("outdated");
    },

    async "the next run leaves the stopped one in a tab, and the choice of data outlasts a reload"(code) {
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await code.panel.getByRole("tab", { name: "Stopped run" }).click();
      await shows(code.panel.locator("h1"), /not proved the best/);
      await code.look("stopped-run");
      await code.command("CSP: Stop");
      await counts(code.panel.locator(".busy"), 0);
      await code.command("File: Save All Files");
      await counts(code.page.locator(".tab.dirty"), 0);
      await code.page.reload();
      await code.open("roster.csp");
      await shows(statusBar(code), /Data: wards\/east.json/);
    },
  },
};

export const conflict: Scenario = {
  files: { ...example("overbooked.csp"), "notes.txt": "Another tab.\n" },
  steps: {
    async "Explain reveals the first conflicting line, and each line of the conflict is a link"(code) {
      await code.open("overbooked.csp");
      await code.clickLens("Explain");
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
      await counts(shaded(code), lines);
    },

    async "Relax marks what would have to give"(code) {
      await code.panel.getByRole("button", { name: "Relax" }).click();
      await shows(code.panel.locator("h1"), /giving up 1 constraint/);
      await shows(code.inEditor(".view-line"), /given up, by 1/);
      await counts(shaded(code), 1);
      await code.look("relaxed");
    },

    async "the last answer is in the CSP Results output too, and a key can be bound to that"(code) {
      const output = code.page.locator(".part.panel [data-mode-id=csp-results] .view-line");
      await code.repeatUntil(output, () => code.page.keyboard.press("F7"));
      await shows(output, /✓ overbooked.csp: Solvable/);
    },
  },
};

/** Its 41 values are too many for buttons. */
const wheel = "var spokes in 20..100\nconstraint laced: spokes % 2 == 0\n";

export const configurator: Scenario = {
  files: { "shop.csp": readFileSync("../../examples/configurator.csp", "utf8").replace("load = 15", "load = 0") + wheel },
  steps: {
    async "picking a value narrows the others"(code) {
      const possible = (name: string): Locator => code.panel.getByRole("group", { name, exact: true }).locator("button[aria-pressed]");
      await code.open("shop.csp");
      await code.clickLens("Explore");
      await shows(possible("gears"), /^single246\nhub205\nderailleur287$/);
      await possible("frame").filter({ hasText: "city" }).focus();
      await code.page.keyboard.press("Enter");
      await shows(possible("gears"), /^single246\nhub82$/);
      await shows(code.panel.locator("h1"), /^328 solutions/);
    },

    async "a struck-out value says why"(code) {
      await code.panel.getByRole("button", { name: "rack" }).click();
      await shows(code.panel.locator(".reason"), /constraint mount/);
      await code.look("explore");
    },

    async "an impossible pick is undone, which brings back the one that it replaced"(code) {
      const box = code.panel.getByRole("spinbutton", { name: "spokes" });
      await box.fill("32");
      await box.press("Enter");
      await shows(code.panel.locator("h1"), /^8 solutions/);
      await box.fill("33");
      await box.press("Enter");
      await shows(code.panel.locator("#answer"), /no solution with these picks.*constraint laced/s);
      await code.look("impossible-pick");
      await code.panel.getByRole("button", { name: "Undo the last" }).click();
      await shows(code.panel.locator("[aria-pressed=true]"), /^city8\n32$/);
    },

    async "a deleted model gets a plain message"(code) {
      await code.close("shop.csp");
      rmSync(path.join(code.folder, "shop.csp"));
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await shows(code.page.locator(".notifications-toasts"), /shop.csp no longer exists/);
    },
  },
};
