import { MemoryFiles } from '@/domain/files/memory-files';
import { openNetwork } from '@/domain/outbound/network';
import { checkFileSize } from '@/domain/processes/check';
import { compileProcess } from '@/engine/compile/compile-process';
import { runLocally } from '@/engine/local-host';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { Refusal } from '@/model/errors';
import type { FileHandle, RunFacts } from '@/model/run';
import { stepName } from '@/model/step';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';
import { say } from '../bootstrap/progress.mjs';
import { printJson, readBytes, readJson } from '../io';
import { readOutboundPolicy } from '../settings';

const NO_ID = '00000000-0000-0000-0000-000000000000';

async function attached(files: MemoryFiles, path: string): Promise<FileHandle> {
  return files.write({ name: path === '-' ? '' : path, content: await readBytes(path) });
}

export async function run(
  path: string,
  { input, attach = [] }: { input?: string; attach?: string[] },
): Promise<void> {
  if ([path, input, ...attach].filter((each) => each === '-').length > 1)
    throw new Refusal(
      'BAD_INPUT',
      'Only one of the process, its input and its files can come from standard input.',
    );
  const file = await readJson(path);
  checkFileSize(file);
  const compiled = compileProcess(file, NODE_DEFINITIONS);
  const files = new MemoryFiles();
  const facts: RunFacts = {
    id: crypto.randomUUID(),
    organizationId: NO_ID,
    processId: NO_ID,
    processName: compiled.file.name,
    triggerType: 'manual',
    startedAt: Date.now(),
    input: {
      value: input === undefined ? {} : await readJson(input),
      files: await Promise.all(attach.map((each) => attached(files, each))),
    },
    request: null,
  };

  const journal = new MemoryJournal();
  const network = openNetwork(readOutboundPolicy(process.env));
  const context = {
    process: compiled,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services: { files, network },
    now: Date.now,
  };
  const { output, error } = await runLocally(context).finally(() => network.close());

  for (const { record } of journal.steps) {
    for (const { level, message } of record.logs) say(`${level} ${stepName(record)}: ${message}`);
  }
  if (error) throw new Error(`The run failed at "${error.node}": ${error.message}`);
  printJson(output);
}
