// What csp-lsp adds to the Language Server Protocol. docs/language-server.md describes it.

import type { Location, Position, Range } from "vscode-languageclient";
import type { View } from "./messages";
import type { Leeway, Point } from "./results/messages";

/** The server's commands are these with "csp." in front, and take a document's URI. */
export type Question = "run" | "count" | "explain" | "relax" | "values" | "test";

/** The second argument of a question. */
export interface Options extends Leeway {
  assume?: string[];
  /** The solution that a run is to stay near: the path of a saved one, or the id of an answer. */
  near?: string;
  nearAnswer?: string;
}

/** The result of a question. */
export interface Answer {
  status: "sat" | "optimal" | "unsat" | "unbounded" | "exact" | "unknown" | "passed" | "failed" | "error";
  summary: string;
  text: string;
  /** The lines that conflict, and those that would have to give, in the version of the document that was asked about. */
  conflict?: Range[];
  relaxed?: Range[];
  version: number;
  dataRevision?: number;
  id: string;
  /** The path by which the links in the HTML name the document. */
  model: string;
  html?: string;
  stopped?: boolean;
  trace?: Point[];
  /** What CSV can hold. Without it, nothing can be exported. */
  tables?: string[];
  expectations?: Expectation[];
}

export interface Expectation {
  range: Range;
  expected: string;
  actual: string;
  outcome: "met" | "unmet" | "undecided" | "unjudged";
}

/** The parameters of the csp/update notification, which comes several times a second during a run. */
export interface Update {
  token: string;
  trace?: Point[];
  best?: Answer;
}

/** An item of the result of csp/dataChoices. */
export interface Candidate {
  path: string;
  label: string;
  folder: boolean;
  fits: boolean;
  detail: string;
}

/** The parameters of the csp/dataChanged notification, which is about a model that is closed. */
export interface Revision {
  uri: string;
  /** Grows whenever the data changes. */
  dataRevision: number;
}

/** The parameters of the csp/status notification, which follows each analysis. */
export interface Status extends Revision {
  state: "ready" | "incomplete" | "conflict";
  summary: string;
  details: string[];
  /** Which data is in use, or empty if the model takes none. */
  data: string;
}

/** The parameters of the csp/graph request. */
export interface GraphParams {
  textDocument: { uri: string };
  /** Without one, the server chooses by the size of the model. */
  view?: View;
  /** Where the part to show is, if the whole is too large. */
  focus?: Position;
  /** The most nodes of a graph. */
  limit?: number;
  /** The group that a chart is to show. */
  open?: number[];
  /** A part of the name of a variable to show, and how many matches to pass over. */
  find?: string;
  skip?: number;
}

/** The result of csp/graph. A chart comes as svg, and a graph as dot. Where both are empty, note says why. */
export interface Graph {
  view: View | "";
  dot: string;
  svg: string;
  nodes: number;
  summary: string;
  note: string;
  /** The model is too large, and only a part is drawn. */
  partial: boolean;
  /** The id of the part that shows the focus, or the variable that was found. */
  start: string;
  found: string;
  /** The group that is shown, the titles on the way to it, and the group that each id stands for. */
  open: number[];
  trail: string[];
  opens: Record<string, number[]>;
  /** Where each node and edge is written, by its id: in the document, or in a file that it includes. */
  sources: Record<string, Range>;
  included: Record<string, Location>;
}
