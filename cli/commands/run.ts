import { openNetwork } from '@/domain/outbound/network';
import { checkFileSize } from '@/domain/processes/check';
import { compileProcess } from '@/engine/compile/compile-process';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { Refusal } from '@/model/errors';
import type { RunFacts } from '@/model/run';
import { stepName } from '@/model/step';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';
import { say } from '../bootstrap/progress.mjs';
import { printJson, readJson } from '../io';
import { readOutboundPolicy } from '../settings';

const NO_ID = '00000000-0000-0000-0000-000000000000';

export async function run(path: string, options: { input?: string }): Promise<void> {
  if (path === '-' && options.input === '-')
    throw new Refusal('BAD_INPUT', 'Only one of the process and its input can come from standard input.');
  const file = await readJson(path);
  checkFileSize(file);
  const compiled = compileProcess(file, NODE_DEFINITIONS);
  const facts: RunFacts = {
    id: crypto.randomUUID(),
    organizationId: NO_ID,
    processId: NO_ID,
    processName: compiled.file.name,
    triggerType: 'manual',
    startedAt: Date.now(),
    input: { value: options.input === undefined ? {} : await readJson(options.input), files: [] },
    request: null,
  };

  const journal = new MemoryJournal();
  const network = openNetwork(readOutboundPolicy(process.env));
  const context = {
    process: compiled,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services: { network },
    now: Date.now,
  };
  const { output, error } = await runLocally(context).finally(() => network.close());

  for (const { record } of journal.steps) {
    for (const { level, message } of record.logs) say(`${level} ${stepName(record)}: ${message}`);
  }
  if (error) throw new Error(`The run failed at "${error.node}": ${error.message}`);
  printJson(output);
}
