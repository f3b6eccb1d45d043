import type { Family, Labels, Sample } from './instruments';

export const EXPOSITION_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

export function labelled(families: Family[], labels: Labels): Family[] {
  return families.map((family) => ({
    ...family,
    samples: family.samples.map((sample) => ({ ...sample, labels: { ...labels, ...sample.labels } })),
  }));
}

function lineOf(name: string, { suffix = '', labels, value }: Sample): string {
  const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(text)}`);
  return `${name}${suffix}${pairs.length > 0 ? `{${pairs}}` : ''} ${value}\n`;
}

/** Prometheus's text format, in which a metric may be described only once, whichever roles report it. */
export function exposition(families: Family[]): string {
  let text = '';
  for (const [name, same] of Map.groupBy(families, (family) => family.name)) {
    text += `# HELP ${name} ${same[0]?.help}\n# TYPE ${name} ${same[0]?.type}\n`;
    for (const sample of same.flatMap(({ samples }) => samples)) text += lineOf(name, sample);
  }
  return text;
}
