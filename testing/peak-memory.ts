import { readFileSync } from 'node:fs';

/** The most that a live process has had resident. Linux only. */
export function peakMegabytes(pid: number): number {
  return Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024);
}
