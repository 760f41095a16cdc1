// Turns DOT into SVG without holding up the editor.

import { once } from "node:events";
import { Worker } from "node:worker_threads";

/** How long a layout may take, in milliseconds. */
const timeLimit = 60_000;
/** Enough for the sizes that one picture is tried at. */
const layoutsKept = 8;

export class Layout {
  private idle: Worker | undefined;
  private readonly recent = new Map<string, string>();

  constructor(private readonly script: string) {}

  /** Lays a graph out. Abandoning it through the signal ends its thread. */
  async svg(dot: string, abandoned: AbortSignal): Promise<string> {
    const known = this.recent.get(dot);
    if (known !== undefined) return known;
    const worker = this.idle ?? new Worker(this.script);
    const late = AbortSignal.timeout(timeLimit);
    this.idle = undefined;
    try {
      worker.postMessage(dot);
      const [svg] = (await once(worker, "message", { signal: AbortSignal.any([abandoned, late]) })) as [string];
      this.dispose();
      this.idle = worker;
      this.recent.set(dot, svg);
      for (const old of [...this.recent.keys()].slice(0, -layoutsKept)) this.recent.delete(old);
      return svg;
    } catch (error) {
      void worker.terminate();
      throw late.aborted ? new Error("This graph takes too long to lay out. Another view may be simpler.") : error;
    }
  }

  dispose(): void {
    void this.idle?.terminate();
  }
}
