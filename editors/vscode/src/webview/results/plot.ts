// The plot of the objective and its proven bound over time. The gap between them is how much better a solution might yet be.

import type { Point } from "../../results/messages";

const height = 132;
const margin = { top: 10, bottom: 22, right: 100 };
const lineHeight = 14;
const digitWidth = 7;
/** A solve that is over sooner has no story to tell, nor has one that is soon proved. */
const fewestSeconds = { open: 0.25, proved: 5 };
/** The first solutions are often so poor that they would flatten the rest, so this share of the time does not set the scale. */
const warmUp = 0.15;

type Series = "objective" | "bound";

function svg(tag: string, attributes: Record<string, string | number>, text = ""): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** Reads a number as the server spells it, which may be as a fraction. */
function amount(text: string): number {
  const [numerator = NaN, denominator = 1] = text.split("/").map(Number);
  return numerator / denominator;
}

/** Round numbers within a range, about so many of them. */
function ticks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

export class Plot {
  readonly element = document.createElement("figure");
  private trace: Point[] = [];

  constructor() {
    this.element.className = "plot";
    this.element.role = "img";
    new ResizeObserver(() => {
      this.draw(this.trace);
    }).observe(this.element);
  }

  draw(trace: Point[]): void {
    this.trace = trace;
    const last = trace.at(-1);
    this.element.hidden = !last?.objective || last.seconds < (last.objective === last.bound ? fewestSeconds.proved : fewestSeconds.open);
    const width = this.element.clientWidth;
    if (!last?.objective || width === 0) return;

    const settled = trace.slice(Math.max(0, trace.findIndex(({ seconds }) => seconds > warmUp * last.seconds) - 1));
    const values = settled.flatMap(({ objective, bound }) => [objective ?? [], bound ?? []].flat().map(amount));
    const room = (Math.max(...values) - Math.min(...values)) * 0.08 || 1;
    const [low, high] = [Math.min(...values) - room, Math.max(...values) + room];
    const [right, bottom] = [width - margin.right, height - margin.bottom];
    const levels = ticks(low, high, 4);
    const left = digitWidth * (1 + Math.max(...levels.map((level) => String(level).length)));
    const x = (seconds: number): number => left + ((right - left) * seconds) / last.seconds;
    const y = (value: number): number => margin.top + (bottom - margin.top) * Math.min(2, Math.max(-1, (high - value) / (high - low)));
    /** The corners of a series' staircase. */
    const corners = (points: Point[], series: Series): string[] =>
      points.flatMap((point, i) => {
        const value = point[series];
        return value === undefined ? [] : [point, points[i + 1] ?? point].map(({ seconds }) => `${x(seconds).toFixed(1)},${y(amount(value)).toFixed(1)}`);
      });

    const picture = svg("svg", { width, height });
    // An inner picture cuts off what is beyond the scale.
    const curves = svg("svg", { width, height: bottom });
    const both = trace.filter(({ objective, bound }) => objective && bound);
    curves.append(svg("polygon", { class: "gap", points: [...corners(both, "objective"), ...corners(both, "bound").reverse()].join(" ") }));
    for (const value of levels) {
      picture.append(svg("line", { x1: left, x2: right, y1: y(value), y2: y(value) }), svg("text", { x: left - digitWidth, y: y(value) + 4, "text-anchor": "end" }, String(value)));
    }
    for (const seconds of ticks(0, last.seconds, Math.max(2, right / 90))) {
      picture.append(svg("text", { x: x(seconds), y: height - 6, "text-anchor": seconds === 0 ? "start" : "middle" }, `${seconds} s`));
    }
    const best = y(amount(last.objective));
    for (const series of ["bound", "objective"] as const) {
      const value = last[series];
      if (value === undefined) continue;
      // The bound's label makes way for the objective's.
      const offset = y(amount(value)) - best;
      const level = series === "bound" && Math.abs(offset) < lineHeight ? best + (offset < 0 ? -lineHeight : lineHeight) : best + offset;
      curves.append(svg("polyline", { class: series, points: corners(trace, series).join(" ") }));
      picture.append(svg("text", { class: series, x: right + 8, y: level + 4 }, `${series === "bound" ? "bound" : "best"} ${value}`));
    }
    picture.append(curves, svg("circle", { cx: right, cy: best, r: 3 }));
    this.element.ariaLabel = `The objective and its bound over ${Math.round(last.seconds)} seconds`;
    this.element.replaceChildren(picture);
  }
}
