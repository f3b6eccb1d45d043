import { Refusal } from '@/model/errors';
import { type Check, examine } from '@/runtime/doctor/examine';
import { stopSignal } from '@/runtime/stop-signal';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson } from '../kit/io';

export async function doctor({ data }: { data: string }): Promise<void> {
  const stop = stopSignal();
  const checks: Check[] = [];
  for await (const check of examine(data, process.env, stop)) {
    if (stop.aborted) throw new Refusal('UNAVAILABLE', 'It was stopped before its last check.');
    checks.push(check);
    if (process.stderr.isTTY) say(`${check.status.padEnd(8)} ${check.name.padEnd(12)} ${check.detail}`);
  }
  const faults = checks.filter(({ status }) => status === 'failed');
  printJson({ ok: faults.length === 0, checks }, false);
  if (faults[0]) throw new Refusal('UNAVAILABLE', faults[0].detail);
}
