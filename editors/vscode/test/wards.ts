// Made-up data for models/rota.csp.

import { readFileSync } from "node:fs";

export const rota = readFileSync("test/models/rota.csp", "utf8");

const names = ["Ana", "Bo", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal", "Ida", "Jo", "Kit", "Lou", "Max", "Noor", "Oli", "Pia"];
const shifts = ["early", "late", "night", "off"];

/** A ward with a day of leave for each nurse, and a wish for every fourth cell. */
export function ward(nurses: number, days: number): string {
  let state = 1;
  const below = (limit: number): number => (state = (state * 48271) % 2147483647) % limit;
  const Nurse = Array.from({ length: nurses }, (_, i) => names[i] ?? `Nurse ${i + 1}`);
  const needed = [0.28, 0.24, 0.15, 0].map((share) => Math.round(share * nurses));
  const leave = Nurse.map((name) => [name, 1 + below(days)]);
  const wishes = Array.from({ length: Math.round((nurses * days) / 4) }, () => [Nurse[below(nurses)], 1 + below(days), shifts[below(shifts.length)]]);
  return JSON.stringify({ Nurse, days, needed, leave, wishes });
}
