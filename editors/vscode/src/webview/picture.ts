// Makes the SVG of Graphviz or of a chart into a picture that the style sheet can theme, and that answers to the pointer and the keyboard.

export function parse(text: string, clickable: string[]): SVGSVGElement | undefined {
  // The content security policy allows no style attribute, which is where Graphviz puts a gradient's colours.
  const unstyled = text.replace(/(<stop [^>]*)style="stop-color:([^;"]*)[^"]*"/g, '$1stop-color="$2"');
  const svg = new DOMParser().parseFromString(unstyled, "image/svg+xml").documentElement;
  if (!(svg instanceof SVGSVGElement)) return undefined;
  svg.removeAttribute("width");
  svg.removeAttribute("height");
  if (!svg.classList.contains("chart")) tidyGraphviz(svg);
  for (const shape of svg.querySelectorAll<SVGElement>(".node:not(.band) :is([fill^='#'], stop):not(text)")) {
    shape.style.setProperty("--tint", shape.getAttribute("fill") ?? shape.getAttribute("stop-color"));
    shape.classList.add("tinted");
  }
  for (const line of svg.querySelectorAll(".edge > path")) {
    const target = line.cloneNode() as Element; // wider than the line, and unseen
    target.classList.add("target");
    line.before(target);
  }
  for (const id of clickable) {
    const part = svg.getElementById(id) as Element | null;
    part?.setAttribute("role", "link");
    if (part?.classList.contains("node")) part.setAttribute("tabindex", "0");
  }
  return svg;
}

function tidyGraphviz(svg: SVGSVGElement): void {
  for (const backdrop of svg.querySelectorAll(".graph > polygon, .graph > title")) backdrop.remove();

  for (const part of svg.querySelectorAll<SVGGElement>(".node, .edge")) {
    // Graphviz titles a part with the names of its ends, and hangs the real tooltip on a link.
    const title = part.querySelector("title");
    if (!title) continue;
    part.dataset.ends = title.textContent.split(/--|->/).join(" ");
    title.textContent = part.querySelector("a")?.getAttribute("xlink:title") ?? "";
    for (const link of part.querySelectorAll("a")) link.replaceWith(...link.childNodes);
  }
}

/** Narrows each label that is wider than its shape. The layout had to guess the font, so this needs the picture on the page. */
export function fitLabels(frame: Element): void {
  const padding = 6;
  const wide = [...frame.querySelectorAll(".node:not(.band)")].flatMap((node) => {
    const room = Math.max(...[...node.querySelectorAll<SVGGraphicsElement>("ellipse, path, polygon, rect")].map((shape) => shape.getBBox().width)) - padding;
    return [...node.querySelectorAll("text")].filter((line) => line.getComputedTextLength() > room).map((line) => ({ line, room }));
  });
  for (const { line, room } of wide) {
    line.setAttribute("textLength", String(room));
    line.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}

/** Returns a node or an edge together with the edges and nodes next to it. */
export function around(part: SVGGElement): Element[] {
  const svg = part.ownerSVGElement;
  if (!svg) return [];
  const edges = part.classList.contains("edge") ? [part] : [...svg.querySelectorAll<SVGGElement>(`.edge[data-ends~="${CSS.escape(part.id)}"]`)];
  const ends = new Set(edges.flatMap((edge) => edge.dataset.ends?.split(" ") ?? []));
  return [part, ...edges, ...[...svg.querySelectorAll(".node")].filter((node) => ends.has(node.id))];
}

export function labelOf(node: Element): string {
  return [...node.querySelectorAll("text")].map((line) => line.textContent).join(" ");
}
