// Every view of large models can be read in a half-width panel, and every variable can be reached.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { GraphPage } from "./graph-page";

const models = {
  roster: `domain Nurse = 1..40
domain Day = 1..28
var on[Nurse, Day] in 0..2
for n in Nurse {
  constraint hours: sum(on[n, d] for d in Day) <= 30
  for d in 1..27 { constraint sleep: on[n, d] != 2 or on[n, d + 1] != 1 }
}
for d in Day { prefer enough: count(on[n, d] == 1 for n in Nurse) >= 9 }
`,
  project: `var start[1..300], makespan in 0..5000
for t in 1..300 {
  constraint finish: distance(start[t], makespan) >= 1 + t % 7
  for u in t + 1..min(300, t + 20) where (t * 7 + u * 13) % 11 == 0 { constraint order: distance(start[t], start[u]) >= 1 + t % 7 }
}
constraint crew: cumulative((start[t], 1 + t % 7, 1 + t % 4) for t in 1..300 where t % 3 == 0) <= 9
minimize makespan
`,
  network: `var frequency_of_the_radio_link[1..700] in 1..40
for a in 1..700, k in 1..4 where 1 + (a * k * 37 + k) % 700 != a {
  constraint abs(frequency_of_the_radio_link[a] - frequency_of_the_radio_link[1 + (a * k * 37 + k) % 700]) > k
}
`,
};

const smallestLabel = 10;
const folder = mkdtempSync(path.join(tmpdir(), "cspc-"));
const panel = await GraphPage.start();

function saved(name: keyof typeof models): string {
  const file = path.join(folder, `${name}.csp`);
  writeFileSync(file, models[name]);
  return file;
}

async function assertReadable(what: string): Promise<void> {
  const { count, smallest, outside, overflowing } = await panel.labels();
  assert.ok(count >= 3, `${what} has ${count} labels`);
  assert.ok(smallest >= smallestLabel, `${what} has labels of ${smallest} px`);
  assert.deepEqual({ what, outside, overflowing }, { what, outside: [], overflowing: [] });
}

await test("the graph panel at half width", async (suite) => {
  suite.after(async () => {
    await panel.stop();
    rmSync(folder, { recursive: true });
  });

  for (const name of ["roster", "project", "network"] as const) {
    await suite.test(`every view of the ${name} opens fitted and readable`, async () => {
      assert.equal((await panel.open(saved(name))).view, "overview");
      await assertReadable("the overview");
      await panel.act((page) => page.locator("#g1").click());
      await assertReadable("an open group");
      for (const tab of ["Primal", "Hypergraph", "Join tree", "Matrix", ...(name === "project" ? ["Temporal"] : [])]) {
        await panel.tab(tab);
        await assertReadable(tab);
      }
    });
  }

  await suite.test("Find reaches a variable in every view, or says that there is none", async () => {
    await panel.open(saved("project"));
    for (const tab of ["Overview", "Primal", "Hypergraph", "Matrix", "Temporal"]) {
      await panel.tab(tab);
      await panel.find("start[ 287]");
      assert.match(await panel.page.locator(".found").first().textContent().then(String), /start\[287\]/, tab);
      await assertReadable(tab);
    }
    await panel.find("start[301]");
    assert.match(await panel.page.locator("#found").innerText(), /^No variable/);
  });

  await suite.test("the trail leads back out of a group", async () => {
    await panel.open(saved("roster"));
    assert.deepEqual((await panel.find("on[40,3]")).trail, ["Whole model", "Nurse 39 to 40", "Nurse 40"]);
    const back = await panel.act((page) => page.getByRole("button", { name: "Whole model" }).click());
    assert.match(back.note, /40 blocks, one for each Nurse, tied by `enough`/);
  });

  await suite.test("a partial graph starts at the cursor's statement", async () => {
    await panel.open(saved("project"), 6);
    await panel.tab("Primal");
    assert.equal(await panel.page.locator(".start text").textContent(), "makespan");
  });
});
