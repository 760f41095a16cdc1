// Swaps in a better solution without losing the reader's place.

/** Tells an element from the others of its kind, across two versions of an answer. */
function identity(element: Element): string {
  const name = element.querySelector(":scope > summary > b") ?? element.querySelector(":scope > summary");
  const { assume, variable, line } = element instanceof HTMLElement ? element.dataset : ({} as DOMStringMap);
  return [element.tagName, assume ?? variable ?? element.ariaLabel ?? name?.textContent ?? element.textContent, line].join(" ");
}

/** Keeps how far each grid is scrolled, which lists are open, and the focus. */
export function replaceKeepingPlace(parent: HTMLElement, html: string): void {
  const scrolled = new Map([...parent.querySelectorAll(".scroll")].map((grid) => [identity(grid), { left: grid.scrollLeft, top: grid.scrollTop }]));
  const opened = new Map([...parent.querySelectorAll("details")].map((list) => [identity(list), list.open]));
  const focused = document.hasFocus() && parent.contains(document.activeElement) && document.activeElement ? identity(document.activeElement) : undefined;
  parent.innerHTML = html;
  for (const list of parent.querySelectorAll("details")) list.open = opened.get(identity(list)) ?? list.open;
  for (const grid of parent.querySelectorAll(".scroll")) {
    const place = scrolled.get(identity(grid));
    if (place && (place.left > 0 || place.top > 0)) grid.scrollTo(place);
  }
  if (focused === undefined) return;
  [...parent.querySelectorAll<HTMLElement>("a, button, input, summary, [tabindex]")].find((element) => identity(element) === focused)?.focus({ preventScroll: true });
}
