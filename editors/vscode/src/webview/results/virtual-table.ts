// A table of which only the cells in sight, and a margin around them, are in the page.
// The browser does the scrolling, over an empty box of the whole table's size, and keeps the headings and labels in place.

import { type Span, Strip } from "./strip";
import type { TableData } from "./table-data";

/** How many pixels are drawn beyond each edge, since the browser scrolls before it tells the script. */
const overscan = 100;
/** In columns. */
const stride = 6;
/** In ems, as the report's style sheet has them for a plain table. */
const lineHeight = 1.45;
const rowHeight = 1.9;
const padding = { grid: 0.8, other: 1.6 };

interface Cell {
  element: HTMLElement;
}

interface Row {
  index: number;
  element: HTMLElement;
  labels: Cell[];
  /** Takes the room of the values that are scrolled away to the left. */
  gap: HTMLElement;
  values: Strip<Cell>;
}

let tablesMade = 0;

export class VirtualTable {
  private readonly cursorId = `cursor-${tablesMade++}`;
  private readonly content = document.createElement("div");
  private cursor = { row: 1, column: 0 };
  private marked: HTMLElement | undefined;
  private height = 1;
  private headingHeight = 1;
  /** Where each column starts, and where the last ends. */
  private edges = [0];
  private headings: Row | undefined;
  private body: Strip<Row> | undefined;

  constructor(
    private readonly scroller: HTMLElement,
    private data: TableData,
  ) {
    this.content.role = "rowgroup";
    scroller.ariaReadOnly = "true";
    scroller.replaceChildren(this.content);
    scroller.addEventListener("scroll", () => {
      this.draw();
    });
    scroller.addEventListener("keydown", (event) => {
      this.pressed(event);
    });
    scroller.addEventListener("pointerdown", ({ target }) => {
      const cell = target instanceof Element ? target.closest("[aria-colindex]") : null;
      if (!cell) return;
      this.cursor = { row: Number(cell.parentElement?.ariaRowIndex) - 1, column: Number(cell.ariaColIndex) - 1 };
      this.draw();
    });
    new ResizeObserver(() => {
      this.draw();
    }).observe(scroller);
    this.show(data);
  }

  /** Shows other data at the same place. While the table keeps its shape no column gets narrower, so that it soon stands still. */
  show(data: TableData): void {
    const { fontSize, fontFamily } = getComputedStyle(this.content);
    const em = parseFloat(fontSize);
    const before = data.columns === this.data.columns && data.rows === this.data.rows ? this.edges : [];
    this.data = data;
    this.height = Math.round(rowHeight * em);
    this.headingHeight = this.height + Math.round(lineHeight * em) * (data.headingLines() - 1);
    this.edges = [0];
    for (const [column, text] of data.textWidths(`${fontSize} ${fontFamily}`, `600 ${fontSize} ${fontFamily}`).entries()) {
      const needed = Math.ceil(text + em * (data.isGrid && column >= data.labels ? padding.grid : padding.other));
      this.edges.push(this.edge(column) + Math.max(needed, (before[column + 1] ?? 0) - (before[column] ?? 0)));
    }
    this.cursor = this.within(this.cursor.row, this.cursor.column);
    this.scroller.classList.toggle("grid", data.isGrid);
    this.scroller.ariaRowCount = String(data.rows);
    this.scroller.ariaColCount = String(data.columns);
    this.content.style.setProperty("--row-height", `${this.height}px`);
    this.content.style.setProperty("--value-width", `${this.width(data.columns - 1)}px`);
    this.content.style.width = `${this.edge(data.columns)}px`;
    this.content.style.height = `${this.top(data.rows)}px`;
    this.headings = this.makeRow(0);
    this.headings.element.style.height = `${this.headingHeight}px`;
    this.content.replaceChildren(this.headings.element);
    this.body = new Strip(this.content, (row) => this.makeRow(row));
    this.draw();
  }

  /** Moves the cursor to the next cell with a text (1), to the one before (-1), or to the first from the cursor on (0). Returns its place among them all. */
  find(text: string, step: -1 | 0 | 1): { index: number; count: number } {
    const { columns } = this.data;
    const matches = this.data.matches(text);
    const from = this.cursor.row * columns + this.cursor.column + Math.max(0, step);
    const before = matches.filter((cell) => cell < from).length;
    const index = (before + Math.min(0, step) + matches.length) % matches.length;
    const cell = matches[index];
    if (cell !== undefined) {
      this.cursor = { row: Math.floor(cell / columns), column: cell % columns };
      this.revealCursor();
    }
    return { index, count: matches.length };
  }

  private edge(column: number): number {
    return this.edges[column] ?? 0;
  }

  private top(row: number): number {
    return row === 0 ? 0 : this.headingHeight + (row - 1) * this.height;
  }

  private width(column: number): number {
    return this.edge(column + 1) - this.edge(column);
  }

  private columnAt(x: number): number {
    let [low, high] = [this.data.labels, this.data.columns - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.edge(middle) <= x) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private draw(): void {
    const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.scroller;
    const { headings, body, height } = this;
    if (!headings || !body) return;
    const columns: Span = { first: this.columnAt(scrollLeft - overscan), end: this.columnAt(scrollLeft + clientWidth + overscan) + 1 };
    body.slideTo({
      first: Math.max(1, Math.floor((scrollTop - overscan) / height)),
      end: Math.min(this.data.rows, Math.ceil((scrollTop + clientHeight + overscan) / height)),
    });
    for (const row of [headings, ...body.items]) this.slideRow(row, columns);
    const row = this.cursor.row === 0 ? headings : body.at(this.cursor.row);
    this.markCursor((row?.labels[this.cursor.column] ?? row?.values.at(this.cursor.column))?.element);
  }

  /** Rows take their turns to slide by a whole stride, so that in each frame the browser can leave most as they were painted. */
  private slideRow({ index, gap, values }: Row, needed: Span): void {
    const first = Math.max(this.data.labels, needed.first - ((needed.first + index) % stride));
    const end = Math.min(this.data.columns, needed.end + stride - 1 - ((needed.end + index) % stride));
    gap.style.width = `${this.edge(first) - this.edge(this.data.labels)}px`;
    values.slideTo({ first, end });
  }

  private markCursor(cell: HTMLElement | undefined): void {
    if (cell === this.marked) return;
    this.marked?.removeAttribute("id");
    this.marked = cell;
    if (cell) {
      cell.id = this.cursorId;
      this.scroller.setAttribute("aria-activedescendant", cell.id);
    } else {
      this.scroller.removeAttribute("aria-activedescendant");
    }
  }

  private makeRow(row: number): Row {
    const element = document.createElement("div");
    element.role = "row";
    element.ariaRowIndex = String(row + 1);
    element.style.top = `${this.top(row)}px`;
    const labels = Array.from({ length: this.data.labels }, (_, column) => this.makeCell(row, column));
    const gap = document.createElement("div");
    element.append(...labels.map((label) => label.element), gap);
    return { index: row, element, labels, gap, values: new Strip(element, (column) => this.makeCell(row, column)) };
  }

  private makeCell(row: number, column: number): Cell {
    const isLabel = column < this.data.labels;
    const element = document.createElement(row === 0 || isLabel ? "th" : "td");
    element.role = row === 0 ? "columnheader" : isLabel ? "rowheader" : "gridcell";
    element.ariaColIndex = String(column + 1);
    element.className = isLabel ? "label" : this.data.className(row, column);
    element.textContent = this.data.text(row, column);
    // Cells without a style of their own can share one.
    if (isLabel || !this.data.isGrid) element.style.width = `${this.width(column)}px`;
    if (isLabel) element.style.left = `${this.edge(column)}px`;
    return { element };
  }

  private within(row: number, column: number): { row: number; column: number } {
    return { row: Math.max(0, Math.min(row, this.data.rows - 1)), column: Math.max(0, Math.min(column, this.data.columns - 1)) };
  }

  /** The keys are those of a spreadsheet. */
  private pressed(event: KeyboardEvent): void {
    const { row, column } = this.cursor;
    const whole = event.ctrlKey || event.metaKey;
    const page = Math.max(1, Math.floor((this.scroller.clientHeight - this.headingHeight) / this.height));
    const moves: Partial<Record<string, [number, number]>> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: [row, column - 1],
      ArrowRight: [row, column + 1],
      PageUp: [row - page, column],
      PageDown: [row + page, column],
      Home: [whole ? 0 : row, 0],
      End: [whole ? Infinity : row, Infinity],
    };
    const move = moves[event.key];
    // With a modifier, the other keys are the editor's, as for going to the next tab.
    if (!move || event.altKey || (whole && event.key !== "Home" && event.key !== "End")) return;
    event.preventDefault();
    this.cursor = this.within(...move);
    this.revealCursor();
  }

  private revealCursor(): void {
    const { scroller, height } = this;
    const { row, column } = this.cursor;
    const top = Math.min((row - 1) * height, Math.max(scroller.scrollTop, this.top(row + 1) - scroller.clientHeight));
    const left = Math.min(this.edge(column) - this.edge(this.data.labels), Math.max(scroller.scrollLeft, this.edge(column + 1) - scroller.clientWidth));
    scroller.scrollTo({ top, left });
    this.draw();
    this.marked?.scrollIntoView({ block: "nearest", inline: "nearest" }); // the panel scrolls too
  }
}
