// What a user sees after installing the .vsix. The scenarios share one VS Code, which is slow to start, but each has a window and a folder of its own.

import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { changingData, sharedFile } from "./inputs";
import { largeTable } from "./large-table";
import { building, delivery } from "./other-jobs";
import { configurator, conflict, keybindings, roster } from "./results";
import { structure } from "./structure";
import { saving, typing } from "./typing";
import { wardJob } from "./ward-job";
import { type Scenario, Workbench } from "./workbench";

const all: Record<string, Scenario> = { structure, roster, wardJob, building, delivery, largeTable, conflict, configurator, changingData, sharedFile, typing, saving };
const scenarios = Object.entries(all).filter(([name]) => new RegExp(process.env.CSPC_ONLY ?? "").test(name));

async function play(code: Workbench, t: TestContext, { files, steps }: Scenario): Promise<void> {
  await code.openFolder(files);
  for (const [name, step] of Object.entries(steps)) {
    try {
      await step(code);
      t.diagnostic(`ok: ${name}`);
    } catch (cause) {
      await code.page.screenshot({ path: `test-results/${t.name}.png` });
      throw new Error(`${name}: see test-results/${t.name}.png`, { cause });
    }
  }
}

await test("the packaged extension in VS Code", async (suite) => {
  const code = new Workbench();
  suite.after(() => code.stop());
  await code.start({ keybindings });
  for (const [name, scenario] of scenarios) {
    await suite.test(name, async (t) => {
      try {
        await play(code, t, scenario);
      } catch (error) {
        // VS Code itself can drop a click or a key that meets a change of layout or focus. A fault of ours fails twice.
        if (!process.env.CI) throw error;
        console.warn(`${name} failed, and is played once more:`, error);
        await play(code, t, scenario);
      }
      assert.deepEqual(code.refusals.splice(0), []);
    });
  }
});
