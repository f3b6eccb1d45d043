import { readFileSync } from 'node:fs';

const MS_PER_TICK = 10;

function treeMs(pid: number): number {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const ticks = fields.slice(11, 15).reduce((sum, field) => sum + Number(field), 0);
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + treeMs(Number(child)), ticks * MS_PER_TICK);
  } catch {
    return 0;
  }
}

/** The function that it gives tells how many ms of processor time each part has used since, for each of `count`. Linux only. */
export function watchProcessorTime({ supervisor: _, ...parts }: Record<string, number>) {
  const before = Object.entries(parts).map(([name, pid]) => ({ name, pid, ms: treeMs(pid) }));
  return (count: number) =>
    Object.fromEntries(before.map(({ name, pid, ms }) => [name, +((treeMs(pid) - ms) / count).toFixed(2)]));
}
