// Relax: the controls above its answer say what it may give up, and each change asks again.

import type { FromPanel } from "../../results/messages";

export function followLeeway(answer: HTMLElement, post: (message: FromPanel) => void): void {
  const picked = (): string[] => [...answer.querySelectorAll<HTMLElement>("[data-label][aria-pressed=true]")].flatMap((button) => button.dataset.label ?? []);
  const chosen = (name: string): string | undefined => answer.querySelector<HTMLSelectElement>(`select[name=${name}]`)?.value;
  const ask = (): void => {
    post({ kind: "leeway", leeway: { [chosen("labels") ?? "only"]: picked(), by: chosen("by") } });
  };

  answer.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLElement) || target.dataset.label === undefined) return;
    target.ariaPressed = String(target.ariaPressed !== "true");
    ask();
  });
  answer.addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement && (target.name === "by" || picked().length > 0)) ask();
  });
}
