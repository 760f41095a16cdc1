// A large table as the server sends it, and the widths that its columns need.

/** As in internal/output/report/page_virtual.go. */
interface Sent {
  grid: boolean;
  labels: number;
  columns: number;
  cells: number[];
  texts: string[];
  classes: number[];
  classNames: string[];
}

/** Row 0 has the headings. */
export class TableData {
  private readonly sent: Sent;
  readonly isGrid: boolean;
  readonly labels: number;
  readonly columns: number;
  readonly rows: number;

  constructor(json: string) {
    this.sent = JSON.parse(json) as Sent;
    this.isGrid = this.sent.grid;
    this.labels = this.sent.labels;
    this.columns = this.sent.columns;
    this.rows = this.sent.cells.length / this.columns;
  }

  text(row: number, column: number): string {
    return this.sent.texts[this.entry(row, column)] ?? "";
  }

  className(row: number, column: number): string {
    return this.sent.classNames[this.sent.classes[this.entry(row, column)] ?? 0] ?? "";
  }

  /** The cells whose text has another in it, whatever the case. Each is numbered row by row. */
  matches(wanted: string): number[] {
    const folded = wanted.toLowerCase();
    const fits = this.sent.texts.map((text) => text.toLowerCase().replaceAll("\n", " ").includes(folded));
    const found: number[] = [];
    for (const [cell, entry] of this.sent.cells.entries()) {
      if (fits[entry]) found.push(cell);
    }
    return found;
  }

  /** A calendar's headings have two. */
  headingLines(): number {
    return this.text(0, this.columns - 1).split("\n").length;
  }

  /** The pixels that each column's longest text takes. A grid's values all get the same. */
  textWidths(plainFont: string, boldFont: string): number[] {
    const [plain, bold] = [measurer(plainFont), measurer(boldFont)];
    const entryWidths = this.sent.texts.map(plain);
    const widths = new Array<number>(this.columns).fill(0);
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        const width = row === 0 || column < this.labels ? bold(this.text(row, column)) : entryWidths[this.entry(row, column)];
        widths[column] = Math.max(widths[column] ?? 0, width ?? 0);
      }
    }
    return this.isGrid ? widths.fill(Math.max(...widths.slice(this.labels)), this.labels) : widths;
  }

  private entry(row: number, column: number): number {
    return this.sent.cells[row * this.columns + column] ?? 0;
  }
}

/** Adds up a text's characters, since measuring a million texts whole would take seconds. All digits are as wide as 0 in a report. */
function measurer(font: string): (text: string) => number {
  const context = new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) throw new Error("text cannot be measured");
  context.font = font;
  const known = new Map<string, number>();
  return (text) => {
    let [longest, line] = [0, 0];
    for (const character of text) {
      let width = known.get(character);
      if (width === undefined) {
        width = context.measureText(character.replace(/\d/, "0")).width;
        known.set(character, width);
      }
      line = character === "\n" ? 0 : line + width;
      longest = Math.max(longest, line);
    }
    return longest;
  };
}
