export interface Labelling {
  /** Every so many points has a label. */
  every: number;
  /** Whether a narrow chart leaves out every second of those. */
  thinsWhenNarrow: boolean;
}

const MAX_LABELS = 8;
const MAX_WHEN_NARROW = 4;
const MAX_NAMES = 20;

/** A time or a number can be told from its neighbours. A name cannot, so it is cut short and not left out. */
export function labellingFor(points: { isNamed?: boolean }[]): Labelling {
  if (points.length <= MAX_NAMES && points.some(({ isNamed }) => isNamed))
    return { every: 1, thinsWhenNarrow: false };
  const every = Math.ceil(points.length / MAX_LABELS);
  return { every, thinsWhenNarrow: points.length / every > MAX_WHEN_NARROW };
}
