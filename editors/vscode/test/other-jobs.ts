// The worked building project and delivery round: each is run, handed back, and then made impossible by an edit.

import assert from "node:assert/strict";
import { eventually, exampleFolder, type Scenario, shows, type Workbench } from "./workbench";

async function runAndExport(code: Workbench, job: string, handedBack: RegExp): Promise<void> {
  await code.open(`${job}.csp`);
  await code.clickLens("Run", code.page.locator("iframe.webview"));
  await shows(code.panel.locator("h1"), /Best solution/);
  await code.look(job);
  await code.panel.getByRole("button", { name: "Export" }).click();
  await code.pick("Page");
  await code.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await eventually(() => Promise.resolve().then(() => {
    assert.match(code.read(`${job}-solution.html`), handedBack);
  }));
}

async function forbid(code: Workbench, job: string, constraint: string): Promise<void> {
  await code.open(`${job}.csp`);
  await code.append(`constraint ${constraint}\n`);
  await code.panel.getByRole("button", { name: "Run again" }).click();
  await shows(code.panel.locator("h1"), /There is no solution/);
}

export const otherJobs: Scenario = {
  files: { ...exampleFolder("building"), ...exampleFolder("delivery") },
  steps: {
    async "the building project is handed back with its chart, and cannot end sooner"(code) {
      await runAndExport(code, "building", /2027-07-02.*<svg/s);
      await forbid(code, "building", "max(start) < 40");
      await code.look("too-soon");
      await code.closeAll();
    },

    async "the delivery round is handed back, and does not fit one van"(code) {
      await runAndExport(code, "delivery", /123\.6/);
      await forbid(code, "delivery", "count(van[w] != 1 for w in Visit) < 3");
    },
  },
};
