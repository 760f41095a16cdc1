// The graph panel in a plain browser page, with the real server and Graphviz behind it. It starts far faster than VS Code.

import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { createMessageConnection, type MessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { Layout } from "../src/layout";
import type { FromPanel, Picture } from "../src/messages";
import { Navigator, type Query } from "../src/navigator";
import { page as parts } from "../src/page";
import type { Graph } from "../src/protocol";

/** Half of what a window of 1400 by 820 leaves for editors, with the side bar open. */
const halfWidth = { width: 526, height: 728 };
const patience = Number(process.env.CSPC_PATIENCE ?? 180_000);

/** The colours of VS Code's default themes, light and then dark. */
const colours = {
  "editor-background": ["#ffffff", "#1f1f1f"],
  "editor-foreground": ["#3b3b3b", "#cccccc"],
  foreground: ["#3b3b3b", "#cccccc"],
  descriptionForeground: ["#3b3b3b", "#9d9d9d"],
  errorForeground: ["#f85149", "#f85149"],
  focusBorder: ["#005fb8", "#0078d4"],
  "panel-border": ["#e5e5e5", "#2b2b2b"],
  "textLink-foreground": ["#005fb8", "#4daafc"],
  "input-background": ["#ffffff", "#313131"],
  "input-foreground": ["#3b3b3b", "#cccccc"],
  "input-border": ["#cecece", "#3c3c3c"],
  "charts-red": ["#e51400", "#f14c4c"],
  "charts-blue": ["#1a85ff", "#3794ff"],
};

export class GraphPage {
  private readonly layout = new Layout("./dist/layout-worker.js");
  private readonly connection: MessageConnection;
  private readonly server: ChildProcessWithoutNullStreams;
  private navigator = this.newNavigator();
  private uri = "";
  private line = 0;
  private asked: ((message: FromPanel) => void) | undefined;

  static async start(): Promise<GraphPage> {
    const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    const browser = await chromium.launch({ executablePath, timeout: patience });
    const panel = new GraphPage(browser, await browser.newPage({ viewport: halfWidth }));
    await panel.load();
    return panel;
  }

  private constructor(
    private readonly browser: Browser,
    readonly page: Page,
  ) {
    this.server = spawn("csp-lsp");
    this.connection = createMessageConnection(new StreamMessageReader(this.server.stdout), new StreamMessageWriter(this.server.stdin));
    this.connection.listen();
  }

  private async load(): Promise<void> {
    await this.connection.sendRequest("initialize", { capabilities: {} });
    await this.connection.sendNotification("initialized", {});
    this.page.setDefaultTimeout(patience);
    await this.page.exposeFunction("toHost", (message: FromPanel) => this.asked?.(message));
    await this.page.setContent(`<!DOCTYPE html><body>${parts.body}</body>`);
    await this.page.addStyleTag({ path: `dist/webview/${parts.style}` });
    await this.page.addScriptTag({ content: "acquireVsCodeApi = () => ({ postMessage: toHost, setState() {} });" });
    await this.theme("light");
    this.navigator.receive(await this.message(() => this.page.addScriptTag({ path: `dist/webview/${parts.script}` })));
  }

  private newNavigator(): Navigator {
    const request = (query: Query): Promise<Graph> =>
      this.connection.sendRequest("csp/graph", { textDocument: { uri: this.uri }, focus: { line: this.line, character: 0 }, ...query });
    return new Navigator({ request, layOut: (dot, signal) => this.layout.svg(dot, signal) });
  }

  private async message(action: () => Promise<unknown>): Promise<FromPanel> {
    const message = new Promise<FromPanel>((resolve) => (this.asked = resolve));
    await action();
    return message;
  }

  get graph(): Graph | undefined {
    return this.navigator.graph;
  }

  async theme(name: "light" | "dark"): Promise<void> {
    const variables = Object.entries(colours).map(([key, [light, dark]]) => `--vscode-${key}: ${name === "light" ? light : dark};`);
    await this.page.evaluate(
      ([kind, style]) => {
        document.body.classList.toggle("vscode-dark", kind === "dark");
        document.documentElement.style.cssText = `${style} font: 13px sans-serif`;
      },
      [name, variables.join("")],
    );
  }

  /** Shows a model as a new panel would, with the cursor on a line. */
  async open(path: string, line = 0): Promise<Picture> {
    if (this.uri !== "") await this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri } });
    [this.uri, this.line, this.navigator] = [pathToFileURL(path).href, line, this.newNavigator()];
    const textDocument = { uri: this.uri, languageId: "csp", version: 1, text: readFileSync(path, "utf8") };
    await this.connection.sendNotification("textDocument/didOpen", { textDocument });
    return this.draw();
  }

  /** Does something in the page that asks for another picture, and waits for that. */
  async act(action: (page: Page) => Promise<unknown>): Promise<Picture> {
    this.navigator.receive(await this.message(() => action(this.page)));
    return this.draw();
  }

  tab(name: string): Promise<Picture> {
    return this.act((page) => page.getByRole("tab", { name }).dispatchEvent("click"));
  }

  async find(text: string): Promise<Picture> {
    await this.page.locator("#find").fill(text);
    return this.act((page) => page.locator("#find").press("Enter"));
  }

  private async draw(): Promise<Picture> {
    const picture = await this.navigator.draw(this.uri, AbortSignal.timeout(patience));
    await this.page.evaluate((data) => window.dispatchEvent(new MessageEvent("message", { data })), picture);
    return picture;
  }

  /** Measures the labels on the screen: the size of the smallest in pixels, and those that leave the panel or their shapes. */
  labels(): Promise<{ count: number; smallest: number; outside: string[]; overflowing: string[] }> {
    return this.page.evaluate(() => {
      const labels = [...document.querySelectorAll<SVGTextElement>("main text")].filter((label) => label.textContent.trim() !== "");
      const leaving = (frameOf: (label: Element) => Element | null | undefined): string[] =>
        labels.flatMap((label) => {
          const [box, frame] = [label.getBoundingClientRect(), frameOf(label)?.getBoundingClientRect()];
          const leaves = frame && (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1);
          return leaves ? [label.textContent] : [];
        });
      const sizes = labels.map((label) => {
        const matrix = label.getScreenCTM();
        return parseFloat(getComputedStyle(label).fontSize) * Math.hypot(matrix?.a ?? 0, matrix?.b ?? 0);
      });
      return {
        count: labels.length,
        smallest: Math.min(...sizes),
        outside: leaving((label) => label.closest("main")),
        overflowing: leaving((label) => label.closest(".node:not(.band, .variable)")?.querySelector("path, polygon, rect")),
      };
    });
  }

  async stop(): Promise<void> {
    this.layout.dispose();
    this.connection.dispose();
    this.server.kill();
    await this.browser.close();
  }
}
