// What a user sees after installing the .vsix. The scenarios share one VS Code, which is slow to start.

import assert from "node:assert/strict";
import { test } from "node:test";
import { largeTable } from "./large-table";
import { otherJobs } from "./other-jobs";
import { configurator, conflict, roster } from "./results";
import { structure } from "./structure";
import { saving, typing } from "./typing";
import { wardJob } from "./ward-job";
import { type Scenario, Workbench } from "./workbench";

// Saving comes last, since it changes the settings.
const all: Record<string, Scenario> = { structure, roster, wardJob, otherJobs, largeTable, conflict, configurator, typing, saving };
const scenarios = Object.entries(all).filter(([name]) => new RegExp(process.env.CSPC_ONLY ?? "").test(name));

await test("the packaged extension in VS Code", async (suite) => {
  const code = new Workbench();
  suite.after(() => code.stop());
  await code.start(Object.fromEntries(scenarios.flatMap(([, { files }]) => Object.entries(files))));
  for (const [scenario, { steps }] of scenarios) {
    await suite.test(scenario, async (t) => {
      t.after(() => code.closeAll());
      for (const [name, step] of Object.entries(steps)) {
        try {
          await step(code);
          t.diagnostic(`ok: ${name}`);
        } catch (cause) {
          await code.page.screenshot({ path: `test-results/${scenario}.png` });
          throw new Error(`${name}: see test-results/${scenario}.png`, { cause });
        }
      }
      assert.deepEqual(code.refusals, []);
    });
  }
});
