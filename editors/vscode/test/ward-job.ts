// The worked rota as docs/editors.md tells it: a sick day is repaired, and a shortage is relaxed by its cover alone.

import assert from "node:assert/strict";
import { counts, exampleFolder, type Scenario, shows, textOf } from "./workbench";

export const wardJob: Scenario = {
  files: exampleFolder("rota"),
  steps: {
    async "a change to the data outdates the rota, and Repair changes little"(code) {
      const preview = 1;
      await code.open("rota.csp", preview);
      await code.clickLens("Run");
      await shows(code.panel.locator("h1"), /Best solution/);
      await counts(code.tab("rota.csp").locator(".italic"), 0);
      await code.open("leave.csv", preview);
      code.write("leave.csv", `${code.read("leave.csv")}Ana,2027-01-11,2027-01-13\n`);
      await shows(code.panel.locator("#outdated"), /data has changed/);
      await code.look("sick-day");
      await code.panel.getByRole("button", { name: "Repair" }).click();
      await shows(code.panel.locator("h1"), /Repaired with \d+ changes?, the fewest/);
      await shows(code.panel.getByRole("region", { name: "Changes" }), /on\[Ana,"2027-01-1[123]"\]\w+off/);
      await code.look("repaired");
    },

    async "an answer is up to date after its model is closed and opened again"(code) {
      await code.close("rota.csp");
      await code.open("rota.csp");
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await shows(code.panel.locator("h1"), /Best solution/);
      assert.equal(await textOf(code.panel.locator("#outdated")), "");
    },

    async "Relax gives up only what is picked"(code) {
      await code.clickLens("Data:", code.page.locator(".quick-input-list").getByText("flu", { exact: true }));
      await code.pick("flu");
      await shows(code.page.locator(".statusbar"), /Data: flu/);
      await code.panel.getByRole("tab", { name: "Relax" }).click();
      await code.panel.getByRole("button", { name: "cover", exact: true }).click();
      await shows(code.panel.locator("header"), /giving up 4 constraints.*only cover may be given up/s);
      await code.look("shortage");
    },
  },
};
