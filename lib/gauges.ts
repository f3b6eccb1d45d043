import { Gauge } from 'prom-client';

// These hold a value that was read for one scrape, so they are in no registry.

export function gauge(name: string, help: string, value: number): Gauge {
  const metric = new Gauge({ name, help, registers: [] });
  metric.set(value);
  return metric;
}

/** One sample for each key of `values`, which becomes the value of `label`. */
export function gaugeBy(
  label: string,
  name: string,
  help: string,
  values: Record<string, number | boolean>,
): Gauge {
  const metric = new Gauge({ name, help, labelNames: [label], registers: [] });
  for (const [key, value] of Object.entries(values)) metric.set({ [label]: key }, Number(value));
  return metric;
}
