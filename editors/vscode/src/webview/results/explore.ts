// Explore: a click on a possible value picks it, on a picked one lets it go, and on a struck-out one asks why.
// Each value's button has the assumption that picks it, and each row is one variable.

import type { FromPanel } from "../../results/messages";

function assumptions(buttons: Iterable<HTMLElement>): string[] {
  return [...buttons].flatMap((button) => button.dataset.assume ?? []);
}

/** The picks in all rows but one. */
function picksBeside(answer: HTMLElement, row: Element | null): string[] {
  return assumptions([...answer.querySelectorAll<HTMLElement>("[data-assume][aria-pressed=true]")].filter((button) => !row?.contains(button)));
}

function closeReason(answer: HTMLElement): void {
  answer.querySelector(".reason")?.remove();
  for (const button of answer.querySelectorAll("[aria-expanded=true]")) button.ariaExpanded = "false";
}

export function explore(answer: HTMLElement, post: (message: FromPanel) => void): void {
  answer.addEventListener("click", ({ target }) => {
    const button = target instanceof Element ? target.closest<HTMLElement>("button[data-assume], button[data-reset]") : null;
    if (!button) return;
    const row = button.closest(".variable");
    const others = picksBeside(answer, row);
    const { assume } = button.dataset;
    if (assume === undefined) {
      post({ kind: "pick", assume: [] });
    } else if (button.ariaExpanded === null) {
      const picking = button.ariaPressed !== "true";
      // The page changes at once, so that a second click before the answer builds on this one.
      for (const sibling of row?.querySelectorAll("[aria-pressed]") ?? []) sibling.ariaPressed = String(picking && sibling === button);
      post({ kind: "pick", assume: picking ? [...others, assume] : others });
    } else {
      const opening = button.ariaExpanded === "false";
      closeReason(answer);
      button.ariaExpanded = String(opening);
      if (opening) post({ kind: "why", assume: [...others, assume] });
    }
  });

  answer.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || target.dataset.variable === undefined || target.value === "" || !target.reportValidity()) return;
    post({ kind: "pick", assume: [...picksBeside(answer, target.closest(".variable")), `${target.dataset.variable} == ${target.value}`] });
  });
}

export function showReason(answer: HTMLElement, assumption: string, html: string): void {
  const button = answer.querySelector<HTMLElement>("[aria-expanded=true]");
  if (button?.dataset.assume !== assumption) return;
  const reason = document.createElement("div");
  reason.className = "reason";
  reason.role = "status";
  reason.innerHTML = html;
  answer.querySelector(".reason")?.remove();
  button.closest(".variable")?.append(reason);
  reason.scrollIntoView({ block: "nearest" });
}
