// What the extension and the graph panel say to each other.

/** The title of each view's tab. The last two share one, and a button switches between them. */
export const views = {
  overview: "Overview",
  primal: "Primal",
  hyper: "Hypergraph",
  jointree: "Join tree",
  matrix: "Matrix",
  timeline: "Temporal",
  temporal: "Temporal",
} as const;

/** The scale below which a label, which is 12 pixels high, is smaller than 10. */
export const readableScale = 0.84;

/** The pixels that are kept free around a fitted picture. */
export const margin = 8;

export type View = keyof typeof views;

export function isView(text: unknown): text is View {
  return typeof text === "string" && Object.hasOwn(views, text);
}

export interface Size {
  width: number;
  height: number;
}

export interface Picture {
  kind: "picture";
  uri: string;
  view: View;
  svg: string;
  summary: string;
  note: string;
  /** The ids of the parts that have a place in the source, or open a group. */
  clickable: string[];
  /** Only a part of the graph is drawn. */
  partial: boolean;
  /** The other temporal view can be shown instead. */
  switchable: boolean;
  /** The titles of the whole model and of the groups that are open in it. It is empty for a graph. */
  trail: string[];
  /** Differs between pictures that are to be fitted afresh, and stays the same across an edit. */
  subject: string;
  /** The id of the part to bring into view. */
  start: string;
  /** What came of a search. */
  found: string;
}

export type ToPanel = Picture | { kind: "busy" } | { kind: "cursor"; ids: string[] };

/** What the user can ask of the panel. */
export type Action =
  | { kind: "ready" }
  | { kind: "view"; view: View }
  | { kind: "click"; id: string }
  | { kind: "back"; depth: number }
  | { kind: "more" }
  | { kind: "find"; text: string; skip: number };

/** Each message says how much room there is for a picture. */
export type FromPanel = Action & { room: Size };

/** What the panel keeps across a reload of the window. */
export interface PanelState {
  uri: string;
  view: View;
}
