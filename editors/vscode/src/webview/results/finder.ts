// The box above a virtual table. The editor's own Find sees only the cells that are in the page.

import type { VirtualTable } from "./virtual-table";

export function connectFinder(scroller: HTMLElement, table: VirtualTable): void {
  const finder = scroller.parentElement?.querySelector(".finder");
  const [box, tally] = [finder?.querySelector("input"), finder?.querySelector("output")];
  if (!box || !tally) return;

  const find = (step: -1 | 0 | 1): void => {
    const found = box.value === "" ? undefined : table.find(box.value, step);
    if (!found) tally.value = "";
    else if (found.count === 0) tally.value = "No results";
    else tally.value = `${(found.index + 1).toLocaleString("en")} of ${found.count.toLocaleString("en")}`;
    scroller.classList.toggle("found", Boolean(found?.count));
  };
  box.oninput = () => {
    find(0);
  };
  box.onkeydown = ({ key, shiftKey }) => {
    if (key === "Enter") find(shiftKey ? -1 : 1);
    else if (key === "Escape") scroller.focus();
  };
  scroller.addEventListener("keydown", (event) => {
    if (event.key !== "f" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    event.stopPropagation(); // or the editor opens its own
    box.focus();
    box.select();
  });
}
