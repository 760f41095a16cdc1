// Models whose other files matter: data that changes under an answer, and a file that is included.

import assert from "node:assert/strict";
import { eventually, type Scenario, shows } from "./workbench";

const queens = `data "board.json"
param n
var q[1..n] in 1..n
for i in 1..n, j in i + 1..n { constraint q[i] != q[j] and abs(q[i] - q[j]) != j - i }
`;

export const changingData: Scenario = {
  files: { "queens.csp": queens, "board.json": '{"n": 30}' },
  steps: {
    async "a question that has no answer yet is asked anew once its data has changed"(code) {
      await code.open("queens.csp");
      await code.clickLens("Count"); // thirty queens have never been counted
      await shows(code.panel.locator("#progress"), /Counting/);
      code.write("board.json", '{"n": 6}');
      await shows(code.page.locator(".statusbar"), /treewidth 5\b/);
      await code.command("CSP: Count Solutions");
      await shows(code.panel.locator("h1"), /^4 solutions/);
    },

    async "a change to the data outdates the answer of a model that is closed"(code) {
      await code.close("queens.csp");
      code.write("board.json", '{"n": 5}');
      await shows(code.panel.locator("#outdated"), /data has changed/);
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await shows(code.panel.locator("h1"), /^10 solutions/);
    },

    async "a fault in the data is shown with its place"(code) {
      await code.open("queens.csp");
      await shows(code.page.locator(".statusbar"), /treewidth 4\b/);
      code.write("board.json", '{"n": five}');
      await shows(code.panel.locator("#outdated"), /data has changed/);
      await code.panel.getByRole("button", { name: "Run again" }).click();
      await shows(code.panel.locator("#answer"), /cannot be run as it is.*board.json/s);
      await code.look("faults");
    },
  },
};

export const sharedFile: Scenario = {
  files: {
    "shared.csp": "var size in 1..3\nexpect variables == 1\n",
    // This expectation starts where an included one is reported, and its data has it judged after that one.
    "promise.csp": 'expect solutions == 4 with "low.json"\ninclude "shared.csp"\nparam low = 1\nconstraint low < size',
    "low.json": '{"low": 0}',
  },
  steps: {
    async "each expect is a test with its own verdict, also in a model that is not open"(code) {
      await code.open("shared.csp");
      await code.inEditor(".testing-run-glyph").waitFor();
      await code.command("Testing: Focus on Test Explorer View");
      await shows(code.page.locator(".test-explorer"), /promise.csp/);
      await code.command("Test: Run All Tests");
      await code.inEditor(".testing-run-glyph.codicon-testing-passed-icon").waitFor();
      await code.command("Test Results: Focus on Test Results View"); // it opens by itself only in a window that has been idle
      await shows(code.page.locator(".test-output-peek-tree"), /solutions == 4.*It is 3/s);
      await code.command("View: Show Explorer");
    },

    async "a rename reaches an included file that is not saved"(code) {
      await code.open("shared.csp");
      await code.append("constraint size < 9\n");
      await code.open("promise.csp");
      await code.append("");
      const box = code.page.locator(".rename-box input");
      await code.repeatUntil(box, () => code.page.keyboard.press("F2"));
      await eventually(async () => {
        assert.ok(await box.evaluate((input) => input === document.activeElement));
      });
      await box.fill("width");
      await box.press("Enter");
      await shows(code.inEditor(".view-line"), /low < width/);
      await code.open("shared.csp");
      await shows(code.inEditor(".view-line"), /constraint width < 9/);
    },
  },
};
