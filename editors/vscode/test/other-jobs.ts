// The worked building project and delivery round: each is run, handed back, and then made impossible by an edit.

import assert from "node:assert/strict";
import { exampleFolder, type Scenario, shows, type Workbench } from "./workbench";

async function runAndExport(code: Workbench, job: string, handedBack: RegExp): Promise<void> {
  await code.open(`${job}.csp`);
  await code.clickLens("Run");
  await shows(code.panel.locator("h1"), /Best solution/);
  await code.look(job);
  await code.panel.getByRole("button", { name: "Export" }).click();
  await code.pick("Page");
  assert.match(await code.saveAs(`${job}-solution.html`), handedBack);
}

async function forbid(code: Workbench, constraint: string): Promise<void> {
  await code.append(`constraint ${constraint}\n`);
  await shows(code.panel.locator("#outdated"), /edited since/);
  await code.panel.getByRole("button", { name: "Run again" }).click();
  await shows(code.panel.locator("h1"), /There is no solution/);
}

export const building: Scenario = {
  files: exampleFolder("building"),
  steps: {
    async "the building project is handed back with its chart, and cannot end sooner"(code) {
      await runAndExport(code, "building", /2027-07-02.*<svg/s);
      await forbid(code, "max(start) < 40");
      await code.look("too-soon");
    },
  },
};

export const delivery: Scenario = {
  files: exampleFolder("delivery"),
  steps: {
    async "the delivery round is handed back, and does not fit one van"(code) {
      await runAndExport(code, "delivery", /123\.6/);
      await forbid(code, "count(van[w] != 1 for w in Visit) < 3");
    },
  },
};
