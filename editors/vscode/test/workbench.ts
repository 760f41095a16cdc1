// A real VS Code with the packaged extension installed, in a browser.
// Nothing here waits for a fixed time: each step is repeated until it shows its effect.

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

/** How long any one step may take, in milliseconds. It only ends a test that has gone wrong. */
const patience = Number(process.env.CSPC_PATIENCE ?? 180_000);
/** How long a click or a key is given to show its effect before it is tried again. */
const nudge = 5_000;

/** These make the window that of a desktop VS Code, without its welcome. Nothing about editing is changed. */
const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "window.autoDetectColorScheme": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  // A panel takes the focus back a moment after the palette closes, which would close the list that the command has opened.
  "workbench.quickOpen.closeOnFocusLost": false,
};

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`set ${variable}, or run scripts/ci`);
  return value;
}

/** Repeats an attempt until it does not throw. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + patience; ; ) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(100);
  }
}

/** The text of every match, with the editor's no-break spaces made plain. */
export async function textOf(locator: Locator): Promise<string> {
  return (await locator.allTextContents()).join("\n").replaceAll("\u00a0", " ");
}

export async function shows(locator: Locator, pattern: RegExp): Promise<void> {
  await eventually(async () => {
    assert.match(await textOf(locator), pattern);
  });
}

export async function counts(locator: Locator, count: number): Promise<void> {
  await eventually(async () => {
    assert.equal(await locator.count(), count);
  });
}

/** Each step builds on the one before. */
export type Steps = Record<string, (code: Workbench) => Promise<void>>;

/** The contents of a workspace's files, by their paths. */
export type Files = Record<string, string | Uint8Array>;

/** The files of a folder of examples/. */
export function exampleFolder(name: string): Files {
  const folder = path.join("../../examples", name);
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => statSync(path.join(folder, file)).isFile());
  return Object.fromEntries(names.map((file) => [file, readFileSync(path.join(folder, file))]));
}

export interface Scenario {
  files: Files;
  steps: Steps;
}

export class Workbench {
  private readonly home = mkdtempSync(path.join(tmpdir(), "cspc-"));
  private address = "";
  folder = "";
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private current: Page | undefined;

  /** The styles and scripts that a content security policy has refused. */
  readonly refusals: string[] = [];

  get page(): Page {
    if (!this.current) throw new Error("VS Code did not start");
    return this.current;
  }

  /** The page inside the panel that is open. */
  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async start({ settings = {}, keybindings = [] as object[], deviceScaleFactor = 1 } = {}): Promise<void> {
    const profile = path.join(this.home, "profile");
    mkdirSync(path.join(profile, "User"), { recursive: true });
    writeFileSync(path.join(profile, "User", "settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
    writeFileSync(path.join(profile, "User", "keybindings.json"), JSON.stringify(keybindings));

    this.address = await this.serve(profile);
    const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, timeout: patience });
    this.current = await this.browser.newPage({ viewport: { width: 1400, height: 820 }, deviceScaleFactor, colorScheme: "dark" });
    this.page.setDefaultTimeout(patience);
    this.page.on("console", (message) => {
      if (/Content Security Policy.*(style|script)-src/.test(message.text())) this.refusals.push(message.text());
    });
    this.page.on("dialog", (unsaved) => void unsaved.accept());
  }

  /** Loads the window afresh on a new folder. That ends the last one's language server, and whatever it was solving. */
  async openFolder(files: Files): Promise<void> {
    this.folder = path.join(mkdtempSync(path.join(this.home, "window-")), "models");
    for (const [name, text] of Object.entries({ ".vscode/settings.json": "{}", ...files })) this.write(name, text);
    await this.page.goto(`${this.address}?folder=${encodeURIComponent(this.folder)}`);
  }

  private async serve(profile: string): Promise<string> {
    const program = path.join(required("CSPC_VSCODE"), "code-server");
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: this.home, XDG_DATA_HOME: this.home };
    const folders = ["--user-data-dir", profile, "--extensions-dir", path.join(this.home, "extensions")];
    execFileSync(program, [...folders, "--install-extension", required("CSPC_VSIX")], { env, timeout: patience });
    const disabled = ["telemetry", "update-check", "workspace-trust", "getting-started-override", "proxy"].map((name) => `--disable-${name}`);
    const server = spawn(program, [...folders, "--bind-addr", "127.0.0.1:0", "--auth", "none", ...disabled], { env, detached: true });
    this.server = server;
    let log = "";
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk: Buffer) => (log += chunk.toString()));
    return eventually(() => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(log)?.[1];
      assert.ok(address, `VS Code is not listening:\n${log}`);
      return address;
    });
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid !== undefined && this.server.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL"); // its whole group, with the extension host and csp-lsp
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Writes by renaming, so that nothing reads half a file. */
  write(name: string, text: string | Uint8Array): void {
    const draft = path.join(this.home, "draft");
    mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, path.join(this.folder, name));
  }

  read(name: string): string {
    return readFileSync(path.join(this.folder, name), "utf8");
  }

  /** Runs a command by its title in the palette. */
  async command(title: string): Promise<void> {
    // Until the title is highlighted, the rows are those of an earlier text and may yet move.
    const row = this.page.locator(".quick-input-list .label-name .highlight").getByText(title, { exact: true }).first();
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, { timeout: nudge });
      await row.waitFor({ timeout: nudge });
    });
    await row.click();
  }

  /** With CSPC_LOOK set, saves the screen in each kind of theme, for a person to judge. */
  async look(name: string): Promise<void> {
    if (!process.env.CSPC_LOOK) return;
    const themes = [
      ["light", "vs", "Default Light Modern"],
      ["contrast", "hc-black", "Default High Contrast"],
      ["dark", "vs-dark", "Default Dark Modern"],
    ] as const;
    for (const [theme, kind, title] of themes) {
      this.write(".vscode/settings.json", JSON.stringify({ "workbench.preferredDarkColorTheme": title }));
      await this.page.locator(`.monaco-workbench.${kind}`).waitFor();
      await sleep(700); // for the panel to follow, and the text to be coloured
      await this.page.screenshot({ path: `test-results/${name}-${theme}.png` });
    }
  }

  /** Clicks an item of the list that drops from the top. */
  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click();
  }

  /** Accepts the name that the dialog for saving offers, and returns the file once it is written. */
  async saveAs(name: string): Promise<string> {
    await eventually(async () => {
      assert.equal(await this.page.locator(".quick-input-box input").inputValue(), path.join(this.folder, name));
    });
    await this.page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
    return eventually(() => this.read(name));
  }

  /** Opens a file from the explorer. A single click makes it a preview, which the next file would replace. */
  async open(name: string, clickCount = 2): Promise<void> {
    const lines = this.page.locator(`.monaco-editor[data-uri$="/${name}"] .view-line`);
    await this.repeatUntil(lines, () => this.page.locator(".explorer-folders-view").getByText(name, { exact: true }).click({ clickCount, timeout: nudge }));
  }

  tab(name: string): Locator {
    return this.page.locator(`.tab[data-resource-name="${name}"]`);
  }

  async close(name: string): Promise<void> {
    await this.tab(name).click({ button: "middle" });
    await counts(this.tab(name), 0);
  }

  /** Finds something in the editor of a model. */
  inEditor(selector: string): Locator {
    return this.page.locator(`.monaco-editor[data-uri$=".csp"] ${selector}`);
  }

  /** Types at the end of the model. */
  async append(text: string): Promise<void> {
    await this.inEditor("textarea.inputarea, .native-edit-context").first().focus();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.insertText(text);
  }

  /** Moves the mouse onto a word, and returns the hover's text. A hover is never renewed, so an early one may lack the analysis. */
  async hover(word: string): Promise<string> {
    const hover = this.inEditor(".monaco-hover:visible");
    await this.page.mouse.move(0, 0);
    await counts(hover, 0);
    await this.inEditor(".view-line").getByText(word, { exact: true }).first().hover({ force: true, timeout: nudge });
    await hover.first().waitFor({ timeout: nudge });
    return textOf(hover);
  }

  /** Clicks a lens until its effect is there, which by default is a panel's tab: a lens that is being renewed ignores a click. */
  async clickLens(title: string, effect = this.page.locator(".tab").getByText(/^(Results|Graph)\b/)): Promise<void> {
    await this.repeatUntil(effect, async () => {
      await this.page.mouse.move(0, 0);
      await this.inEditor(".codelens-decoration a").filter({ hasText: new RegExp(`^\\W*${title}`) }).first().click({ timeout: nudge });
    });
  }

  /** An effect may come late and take away what was clicked, so it is looked for even if the action has failed. */
  async repeatUntil(effect: Locator, action: () => Promise<void>): Promise<void> {
    await eventually(async () => {
      try {
        await action();
        await effect.first().waitFor({ timeout: nudge });
      } catch (error) {
        if (!(await effect.first().isVisible())) throw error;
      }
    });
  }
}
