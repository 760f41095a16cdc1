// What the extension and the results panel say to each other.

/** Each tab but the last shows the answer to the question of its name. The last keeps a stopped run that another has replaced. */
export const tabs = { run: "Solution", count: "Count", explain: "Conflict", relax: "Relax", values: "Explore", earlier: "Stopped run" } as const;

export type Tab = keyof typeof tabs;

export function isTab(text: unknown): text is Tab {
  return typeof text === "string" && Object.hasOwn(tabs, text);
}

/** The first objective and its proven bound at a moment, as the model writes them. */
export interface Point {
  seconds: number;
  objective?: string;
  bound?: string;
}

/** What Relax may give up, by label, and what it makes least first. */
export interface Leeway {
  only?: string[];
  keep?: string[];
  by?: string;
}

export interface View {
  kind: "view";
  model: string;
  tab: Tab;
  /** The tabs that have an answer, and those that are waiting for one. */
  answered: Tab[];
  busy: Tab[];
  progress: string;
  /** Why the answer no longer fits the model, if it does not. */
  outdated: string;
  exportable: boolean;
  /** There is an earlier solution that a run could stay near. */
  repairable: boolean;
  trace: Point[];
  /** Left out if it has not changed. */
  html?: string;
}

export type ToPanel = View | { kind: "style"; css: string } | { kind: "reason"; assumption: string; html: string };

export type FromPanel =
  | { kind: "ready" }
  | { kind: "tab"; tab: Tab }
  | { kind: "command"; name: string }
  | { kind: "reveal"; file: string; line: number; column: number }
  /** Explores again with these picks. */
  | { kind: "pick"; assume: string[] }
  /** Relaxes again within this leeway. */
  | { kind: "leeway"; leeway: Leeway }
  /** Asks why the last assumption cannot join the others. */
  | { kind: "why"; assume: string[] };
