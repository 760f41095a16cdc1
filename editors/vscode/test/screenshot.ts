// Takes the README's picture. Run it as scripts/ci runs the test, with the image's path as its argument.

import assert from "node:assert/strict";
import { eventually, textOf, Workbench } from "./workbench";

const model = `# Plan a day of talks.
enum Talk = {types, proofs, graphs, search, games, logic, robots}
param shareSpeaker = [
  (types, proofs), (types, logic), (proofs, logic),
  (proofs, graphs), (graphs, search), (search, games),
  (games, graphs), (search, robots), (logic, search),
]

var slot[Talk] in 1..3

for (a, b) in shareSpeaker {
  constraint apart: slot[a] != slot[b]
}

# Minutes after nine.
var keynote, lunch, close in 0..480

constraint distance(keynote, lunch) in 150..210
constraint distance(lunch, close) in 240..300
constraint lunch >= 180

expect treewidth <= 2
`;

const code = new Workbench();
try {
  const settings = {
    "workbench.activityBar.location": "hidden",
    "editor.minimap.enabled": false,
    "breadcrumbs.enabled": false,
    "editor.fontSize": 14,
    "editor.codeLensFontSize": 12,
    "editor.occurrencesHighlight": "off",
    "editor.scrollbar.horizontal": "hidden",
    "editor.scrollBeyondLastLine": false,
  };
  await code.start({ "workshop.csp": model }, settings, 2);
  await code.page.setViewportSize({ width: 1320, height: 640 });
  await code.open("workshop.csp");
  await code.page.keyboard.press("Control+b");
  await code.clickLens("Show graph", code.page.locator("iframe.webview"));
  await code.panel.locator("svg .node").first().waitFor();
  await eventually(async () => {
    assert.match(await textOf(code.inEditor(".view-line")), /9 constraints/);
  });
  await code.page.mouse.move(0, 0);
  const [editors, status] = await Promise.all([".part.editor", ".part.statusbar"].map((part) => code.page.locator(part).boundingBox()));
  assert.ok(editors && status);
  await code.page.screenshot({ path: process.argv[2], clip: { ...editors, height: status.y + status.height - editors.y } });
} finally {
  await code.stop();
}
