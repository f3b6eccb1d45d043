const SECONDS_IN = { days: 86_400, hours: 3_600, minutes: 60, seconds: 1, milliseconds: 0.001 };
export type Unit = keyof typeof SECONDS_IN;

/** The units that are no smaller than `base`, largest first. */
export function unitsFrom(base: Unit): Unit[] {
  return (Object.keys(SECONDS_IN) as Unit[]).filter((unit) => SECONDS_IN[unit] >= SECONDS_IN[base]);
}

/** How many of `base` make one `unit`. */
export function sizeIn(base: Unit, unit: Unit): number {
  return SECONDS_IN[unit] / SECONDS_IN[base];
}

/** The largest unit in which `amount` of `base` is a whole number. */
export function unitFor(amount: number, base: Unit): Unit {
  return unitsFrom(base).find((unit) => amount !== 0 && amount % sizeIn(base, unit) === 0) ?? base;
}

/** A fault gives its limits in the stored unit, which need not be the one that the field shows. */
export function withUnits(fault: string, base: Unit): string {
  return fault.replace(/(?<=\b(?:at least|at most|from|to) )\d+(?:\.\d+)?/g, (limit) => {
    const unit = unitFor(Number(limit), base);
    const count = Number(limit) / sizeIn(base, unit);
    return `${count} ${count === 1 ? unit.slice(0, -1) : unit}`;
  });
}
