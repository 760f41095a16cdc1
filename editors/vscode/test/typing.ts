// Typing key by key, with suggestions, closing brackets and indentation as VS Code has them by default.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { counts, eventually, type Scenario, shows, type Workbench } from "./workbench";

const examples = "../../examples";
const wanted = new RegExp(process.env.CSPC_EXAMPLES ?? "");
/** Each key is slow, and a line of comment without a bracket or a quote has none that the editor acts on. */
const plainComment = /^ *#[^()[\]{}"\n]*\n/gm;

function suggestions(code: Workbench, which = ""): Locator {
  return code.page.locator(`.suggest-widget.visible .monaco-list-row${which}`);
}

/** Types until a suggestion shows. The editor drops suggestions that are overtaken by later keys, so the last key is typed again if need be. */
async function typeUntil(code: Workbench, text: string, suggestion: Locator): Promise<void> {
  await code.page.keyboard.type(text);
  await code.repeatUntil(suggestion, async () => {
    await code.page.keyboard.press("Escape");
    await code.page.keyboard.press("Backspace");
    await code.page.keyboard.type(text.slice(-1));
  });
}

/** How many brackets a line leaves open, and so how many the editor has closed after the cursor. */
function leftOpen(line: string): number {
  let open = 0;
  for (const [bracket] of line.replaceAll(/"(\\.|[^"])*"|#.*/g, "").matchAll(/[()[\]{}]/g)) {
    open = "([{".includes(bracket) ? open + 1 : Math.max(0, open - 1);
  }
  return open;
}

/** Replaces the indentation that the editor gives, which it leaves out when keys come faster than it can colour the text. */
async function type(code: Workbench, text: string): Promise<void> {
  const { keyboard } = code.page;
  const browser = await code.page.context().newCDPSession(code.page);
  let mayBeIndented = false;
  for (const line of text.trimEnd().split("\n")) {
    if (mayBeIndented && line !== "") await keyboard.press("Shift+Home");
    // The keys of a line do not wait for each other, since drawing a frame for each is slow.
    await Promise.all(Array.from(line, (key) => browser.send("Input.dispatchKeyEvent", { type: "keyDown", key, text: key })));
    for (let open = leftOpen(line); open > 0; open--) await keyboard.press("Delete");
    await keyboard.press("Enter");
    if (line !== "") mayBeIndented = line.startsWith(" ") || leftOpen(line) > 0;
  }
  await browser.detach();
}

async function holds(code: Workbench, name: string, text: string): Promise<void> {
  await eventually(async () => {
    await code.page.keyboard.press("Control+s");
    await counts(code.page.locator(".tab.dirty"), 0); // another save would cancel the formatting of this one
    assert.equal(code.read(name), text);
  });
}

async function clear(code: Workbench): Promise<void> {
  await code.page.keyboard.press("Control+a");
  await code.page.keyboard.press("Delete");
}

export const typing: Scenario = {
  files: { "typed.csp": "var a, b, amount, most in 1..9\n" },
  steps: {
    async "Enter starts a line while a suggestion shows, and Tab accepts it"(code) {
      const { keyboard } = code.page;
      await code.open("typed.csp");
      await shows(code.inEditor(".codelens-decoration"), /lone variable/);
      // Until the grammar has coloured the text, the editor cannot tell code from a comment.
      await code.inEditor(".view-line span span:not(.mtk1):text-is('var')").waitFor();
      await code.append("");
      await typeUntil(code, "constraint b != a", suggestions(code, ":has-text('amount')"));
      await typeUntil(code, "\nconstraint b < amo", suggestions(code, ".focused:has-text('amount')"));
      await keyboard.press("Tab");
      await holds(code, "typed.csp", "var a, b, amount, most in 1..9\nconstraint b != a\nconstraint b < amount");
    },

    async "Tab moves through a snippet, whatever the names"(code) {
      const { keyboard } = code.page;
      await typeUntil(code, "\napar", suggestions(code, ".focused:has-text('apart')"));
      for (const field of ["a", "m", "b", "a"]) {
        await keyboard.press("Tab");
        await keyboard.type(field);
        await assert.rejects(suggestions(code).first().waitFor({ timeout: 500 }));
      }
      await shows(code.inEditor(".view-line"), /constraint a \+ m <= b or b \+ a <= a/);
      await keyboard.press("Escape");
    },

    async "a block is closed and indented"(code) {
      await clear(code);
      await code.page.keyboard.type("for i in 1..2 {\n");
      await holds(code, "typed.csp", "for i in 1..2 {\n  \n}");
    },

    async "every example comes out as it was typed"(code) {
      for (const name of readdirSync(examples, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".csp") && wanted.test(file))) {
        const text = readFileSync(`${examples}/${name}`, "utf8").replaceAll(plainComment, "");
        await clear(code);
        await type(code, text);
        await holds(code, "typed.csp", text);
      }
    },
  },
};

const draft = "param n = 8\nenum Colour = {red, green}\ndomain Row = 1..n\ndef twice(i) = 2 * i\nvar x in 1..9\nconstraint x <= 10\n";

const recommended = /^"\[csp\]": .*$/m.exec(readFileSync("../../docs/editors.md", "utf8"))?.[0] ?? "";

export const saving: Scenario = {
  files: { "draft.csp": draft, ".vscode/settings.json": `{${recommended}}` },
  steps: {
    async "saving a half-written model with the recommended settings tidies it, and loses nothing"(code) {
      await code.open("draft.csp");
      await code.inEditor(".squiggly-warning").first().waitFor();
      await code.append("param   later=2;\n");
      await holds(code, "draft.csp", `${draft}param later = 2\n`);
    },
  },
};
