// A model's structure in lenses, hints, hovers and the graph panel.

import assert from "node:assert/strict";
import { counts, eventually, type Scenario, shows, type Steps, textOf } from "./workbench";

const model = `enum Colour = {red, green, blue}
enum Slot = {"<b>am</b>"}

# The <b>coastal</b> [region](https://example.com).
var west, north, south in Colour
var open[Slot] in 1..2

constraint west == red
constraint west != north
constraint north < south
constraint open["<b>am</b>"] > 1
`;

const teams = `domain Team = 1..12
var slot[Team, 1..12] in 1..20
for t in Team { constraint apart: alldifferent(slot[t, k] for k in 1..12) }
constraint early: sum(slot[t, 1] for t in Team) <= 40
`;

const steps: Steps = {
  async "the lens and the status bar show the structure"(code) {
    await code.open("map.csp");
    await shows(code.inEditor(".codelens-decoration"), /tree.*treewidth 1/i);
    await shows(code.page.locator(".statusbar"), /treewidth 1/);
  },

  async "an error appears and clears"(code) {
    await code.append("constraint south != wes");
    await counts(code.inEditor(".squiggly-error"), 1);
    await code.append("t\n");
    await counts(code.inEditor(".squiggly-error"), 0);
  },

  async "the constraint that closes a cycle changes the lens, and a hint marks the cutset"(code) {
    await shows(code.inEditor(".codelens-decoration"), /treewidth 2 · cutset 1/);
    await shows(code.inEditor(".view-line"), /cutset/);
  },

  async "a hover describes a variable, and its comment stays text"(code) {
    await eventually(async () => {
      assert.match(await code.hover("west"), /<b>coastal<\/b> \[region\].*north, south/s);
    });
  },

  async "the graph panel draws the model, with its names as text"(code) {
    await code.clickLens("Show graph");
    await counts(code.panel.locator("svg .edge"), 3);
    await shows(code.panel.locator("svg .node text"), /open\["<b>am<\/b>"\]/);
  },

  async "the panel follows an edit"(code) {
    await code.append('constraint open["<b>am</b>"] != ord(west)\n');
    await counts(code.panel.locator("svg .edge"), 4);
  },

  async "a click on a node jumps to its declaration"(code) {
    await eventually(async () => {
      await code.panel.locator("svg .node", { hasText: "north" }).click({ timeout: 10_000 });
      assert.match(await textOf(code.page.locator(".statusbar")), /Ln 5, Col 16 \(5 selected\)/);
    });
  },

  async "the panel has other views"(code) {
    await code.panel.getByRole("tab", { name: "Join tree" }).click();
    await counts(code.panel.locator("svg .node"), 2);
  },

  async "a large model's overview opens a block, and Find reaches a variable in another"(code) {
    await code.panel.getByRole("tab", { name: "Overview" }).click();
    await code.open("teams.csp");
    await eventually(async () => {
      await code.panel.locator("svg .node", { hasText: "Team 3" }).click({ timeout: 10_000 });
    });
    await shows(code.panel.locator("#trail"), /Team 3/);
    await code.panel.locator("#find").fill("slot[7,4]");
    await code.panel.locator("#find").press("Enter");
    await shows(code.panel.locator("svg .found"), /slot\[7,4\]/);
  },
};

export const structure: Scenario = { files: { "map.csp": model, "teams.csp": teams }, steps };
