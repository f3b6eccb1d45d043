export interface Scale {
  /** Round values, from the lowest to the highest. They always include zero. */
  ticks: number[];
  /** How far from the top of the plot a value lies, in percent. */
  depthOf(value: number): number;
}

const MAX_STEPS = 4;

export function scaleFor(values: number[]): Scale {
  const least = values.reduce((a, b) => Math.min(a, b), 0);
  const most = values.reduce((a, b) => Math.max(a, b), 0) || (least < 0 ? 0 : 1);
  const roughStep = Math.max((most - least) / MAX_STEPS, values.every(Number.isInteger) ? 1 : 0);
  const magnitude = 10 ** Math.floor(Math.log10(roughStep));
  const step = magnitude * ([1, 2, 5].find((factor) => factor * magnitude >= roughStep) ?? 10);
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  return {
    ticks: Array.from({ length: last - first + 1 }, (_, index) =>
      Number(((first + index) * step).toPrecision(12)),
    ),
    depthOf: (value) => (100 * (last - value / step)) / (last - first),
  };
}
