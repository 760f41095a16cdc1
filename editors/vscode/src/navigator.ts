// What the graph panel is looking at: which view, which group or variable, and as many nodes as can be read in its room.

import { type FromPanel, isView, margin, type Picture, readableScale, type Size, type View } from "./messages";
import type { Graph, GraphParams } from "./protocol";

export type Query = Omit<GraphParams, "textDocument" | "focus">;

/** The server, and Graphviz. */
export interface Renderer {
  request(query: Query): Promise<Graph>;
  layOut(dot: string, signal: AbortSignal): Promise<string>;
}

/** A graph of no more nodes than this is tried whole. */
const firstLimit = 48;
/** A graph of no more nodes than this is never cut to fit. */
const alwaysWhole = 30;
const leastLimit = 3;
/** The pixels that a note may take from the room, by being longer than the last. */
const noteAllowance = 36;

export class Navigator {
  private open: number[] = [];
  private search: { find: string; skip: number } | undefined;
  /** Set once the user asks for more than fits. */
  private limit: number | undefined;
  private room: Size = { width: 500, height: 600 };
  private shown: Graph | undefined;

  constructor(
    private readonly renderer: Renderer,
    private view?: View,
  ) {}

  get graph(): Graph | undefined {
    return this.shown;
  }

  /** Starts again at the top, for another model. */
  reset(): void {
    [this.open, this.search, this.limit] = [[], undefined, undefined];
  }

  /** Reports whether the picture depends on where the cursor is, and lets it do so again after a search. */
  followCursor(): boolean {
    this.search = undefined;
    return this.shown?.partial ?? false;
  }

  /** Acts on a message, and reports whether that calls for another picture. */
  receive(message: FromPanel): boolean {
    if (message.room.height > 0) this.room = message.room;
    switch (message.kind) {
      case "ready":
        return true;
      case "view":
        if (!isView(message.view)) return false;
        // The overview and the matrix have the same groups.
        if (![this.shown?.view, message.view].every((view) => view === "overview" || view === "matrix")) this.open = [];
        [this.view, this.limit] = [message.view, undefined];
        return true;
      case "click":
        return this.enter(this.shown?.opens[message.id]);
      case "back":
        return this.enter(this.open.slice(0, message.depth));
      case "more":
        this.limit = 2 * (this.shown?.nodes ?? firstLimit);
        return true;
      case "find":
        this.search = message.text === "" ? undefined : { find: message.text, skip: message.skip };
        return true;
    }
  }

  private enter(group: number[] | undefined): boolean {
    if (group) [this.open, this.search] = [group, undefined];
    return group !== undefined;
  }

  async draw(uri: string, signal: AbortSignal): Promise<Picture> {
    const { graph, svg } = await this.fitting(signal);
    this.shown = graph;
    // While the model has errors there is no chart, and the way back to the group is kept.
    if (svg !== "") this.open = graph.open;
    const { summary, note, partial, trail, start, found } = graph;
    const view = graph.view === "" ? "primal" : graph.view;
    const subject = JSON.stringify([uri, view, graph.open, partial && [start, graph.nodes], this.limit]);
    const clickable = Object.keys({ ...graph.sources, ...graph.included, ...graph.opens });
    // Where there is no timeline the server sends the network, and there is nothing to switch to.
    const switchable = view === "timeline" || this.view === "temporal";
    return { kind: "picture", uri, view, svg, summary, note, clickable, partial, switchable, trail, subject, start, found };
  }

  /** A picture of nothing, with a note that says why. */
  failure(uri: string, note: string): Picture {
    const view = this.view ?? "primal";
    const nothing = { svg: "", summary: "", clickable: [], partial: false, switchable: false, trail: [], subject: "", start: "", found: "" };
    return { kind: "picture", uri, view, note, ...nothing };
  }

  /** Asks for fewer and fewer nodes, until their layout can be read when it is fitted to the room. */
  private async fitting(signal: AbortSignal): Promise<{ graph: Graph; svg: string }> {
    for (let limit = this.limit ?? firstLimit; ; ) {
      const graph = await this.renderer.request({ view: this.view, open: this.open, limit, ...this.search });
      signal.throwIfAborted();
      if (graph.svg !== "" || graph.dot === "") return { graph, svg: graph.svg };
      const svg = await this.renderer.layOut(graph.dot, signal);
      signal.throwIfAborted();
      const shortfall = this.scaleOf(svg) / readableScale;
      const mustStay = this.limit !== undefined || limit <= leastLimit || (!graph.partial && graph.nodes <= alwaysWhole);
      if (shortfall >= 1 || mustStay) return { graph, svg };
      limit = Math.max(leastLimit, Math.floor(Math.min(limit, graph.nodes) * Math.max(0.6, Math.min(0.85, shortfall))));
    }
  }

  private scaleOf(svg: string): number {
    const [, , width = 1, height = 1] = (/viewBox="([^"]*)"/.exec(svg)?.[1] ?? "").split(" ").map(Number);
    return Math.min((this.room.width - 2 * margin) / width, (this.room.height - 2 * margin - noteAllowance) / height);
  }
}
