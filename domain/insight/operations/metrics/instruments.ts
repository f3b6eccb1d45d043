export type Labels = Record<string, string>;

export interface Sample {
  /** `_bucket`, `_sum` or `_count`, in a histogram. */
  suffix?: string;
  labels: Labels;
  value: number;
}

/** One metric, with a sample for each set of labels. */
export interface Family {
  name: string;
  type: 'counter' | 'gauge' | 'histogram';
  help: string;
  samples: Sample[];
}

export function gauge(name: string, help: string, value: number | Sample[]): Family {
  return { name, type: 'gauge', help, samples: Array.isArray(value) ? value : [{ labels: {}, value }] };
}

export function counter(name: string, help: string, value: number | Sample[]): Family {
  return { ...gauge(name, help, value), type: 'counter' };
}

const BOUNDS_SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60, 600, 3_600, 86_400, Infinity];

/** How long things of one kind took, and how each ended. Noting one allocates nothing. */
export class Tally {
  private readonly outcomes = new Map<string | number, number>();
  private readonly buckets = BOUNDS_SECONDS.map(() => 0);
  private seconds = 0;

  constructor(private readonly labels: Labels) {}

  note(outcome: string | number, seconds: number): void {
    const bucket = BOUNDS_SECONDS.findIndex((bound) => seconds <= bound);
    this.buckets[bucket] = (this.buckets[bucket] ?? 0) + 1;
    this.seconds += seconds;
    this.outcomes.set(outcome, (this.outcomes.get(outcome) ?? 0) + 1);
  }

  /** `rate()` misses the first event of a series that it has never seen at zero. */
  expect(outcomes: readonly (string | number)[]): this {
    for (const outcome of outcomes) this.outcomes.set(outcome, 0);
    return this;
  }

  counts(label: string): Sample[] {
    return [...this.outcomes].map(([outcome, value]) => ({
      labels: { ...this.labels, [label]: String(outcome) },
      value,
    }));
  }

  durations(): Sample[] {
    const { labels } = this;
    let count = 0;
    const buckets = BOUNDS_SECONDS.map((bound, index) => {
      count += this.buckets[index] ?? 0;
      const le = bound === Infinity ? '+Inf' : String(bound);
      return { suffix: '_bucket', labels: { ...labels, le }, value: count };
    });
    return [
      ...buckets,
      { suffix: '_sum', labels, value: this.seconds },
      { suffix: '_count', labels, value: count },
    ];
  }
}

export function histogram(name: string, help: string, tallies: Tally[]): Family {
  return { name, type: 'histogram', help, samples: tallies.flatMap((tally) => tally.durations()) };
}
