import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

function proportionalKilobytes(pid: number): number {
  try {
    return Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/** The proportional set size of a process and all its descendants, which counts a shared page once. Linux only. */
export function treeMegabytes(root: number): number {
  const lines = execFileSync('ps', ['-e', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  const children = Map.groupBy(
    lines.map((line) => line.trim().split(/\s+/).map(Number)),
    ([, parent]) => parent,
  );
  const total = (pid: number): number =>
    (children.get(pid) ?? []).reduce((sum, [child]) => sum + total(child), proportionalKilobytes(pid));
  return Math.round(total(root) / 1024);
}
