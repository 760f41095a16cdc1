// Takes the README's picture: scripts/ci test/screenshot.ts ../../docs/images/editor.png

import assert from "node:assert/strict";
import { exampleFolder, shows, Workbench } from "./workbench";

const code = new Workbench();
try {
  const settings = {
    "workbench.activityBar.location": "hidden",
    "breadcrumbs.enabled": false,
    "editor.minimap.enabled": false,
    "editor.fontSize": 12.5,
    "editor.codeLensFontSize": 12,
    "editor.occurrencesHighlight": "off",
    "editor.scrollbar.horizontal": "hidden",
    "editor.scrollBeyondLastLine": false,
    "editor.wordWrap": "on",
    "editor.wrappingIndent": "indent",
  };
  await code.start({ settings, deviceScaleFactor: 1.5 });
  await code.openFolder(exampleFolder("building"));
  await code.page.setViewportSize({ width: 1560, height: 880 });
  await code.open("building.csp");
  await code.page.keyboard.press("Control+b");
  await code.clickLens("Run");
  await shows(code.panel.locator("h1"), /Best solution/);
  await shows(code.inEditor(".view-line"), /= 86/);
  await code.page.mouse.move(0, 0);
  const [editors, status] = await Promise.all([".part.editor", ".part.statusbar"].map((part) => code.page.locator(part).boundingBox()));
  assert.ok(editors && status);
  await code.page.screenshot({ path: process.argv[2], clip: { ...editors, height: status.y + status.height - editors.y } });
  await code.look("building");
} finally {
  await code.stop();
}
