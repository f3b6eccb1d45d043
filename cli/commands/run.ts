import { NIL } from 'uuid';
import { checkFileSize } from '@/domain/automation/processes/check';
import { MemoryFiles } from '@/domain/resources/files/memory-files';
import { openNetwork } from '@/domain/resources/outbound/network';
import { compileProcess } from '@/engine/compile/compile-process';
import { runLocally } from '@/engine/local-host';
import { filesOf } from '@/engine/steps/inputs';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { Singletons } from '@/lib/singletons';
import { Refusal } from '@/model/errors';
import type { RunFacts } from '@/model/run';
import { stepName } from '@/model/step';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { NODE_RUNNERS } from '@/nodes/runners';
import { readOutboundPolicy } from '@/runtime/settings/settings';
import { say } from '../../runtime/machine/progress.mjs';
import { printJson, readJson } from '../kit/io';
import { fileAt, saveFiles } from '../kit/run-files';

interface RunOptions {
  input?: string;
  attach?: string[];
  stored?: string[];
  save?: string;
}

export async function run(
  path: string,
  { input, attach = [], stored = [], save }: RunOptions,
): Promise<void> {
  if ([path, input, ...attach, ...stored].filter((each) => each === '-').length > 1)
    throw new Refusal(
      'BAD_INPUT',
      'Only one of the process, its input and its files can come from standard input.',
    );
  const file = await readJson(path);
  checkFileSize(file);
  const compiled = compileProcess(file, NODE_DEFINITIONS);
  const files = new MemoryFiles();
  const storedFiles = await Promise.all(stored.map(async (each) => files.store(await fileAt(each))));
  const facts: RunFacts = {
    id: crypto.randomUUID(),
    organizationId: NIL,
    processId: NIL,
    processName: compiled.file.name,
    triggerType: 'manual',
    startedAt: Date.now(),
    input: {
      value: input === undefined ? {} : await readJson(input),
      files: await Promise.all(attach.map(async (each) => files.write(await fileAt(each)))),
    },
    request: null,
  };

  const journal = new MemoryJournal();
  const network = openNetwork(readOutboundPolicy(process.env));
  using singletons = new Singletons();
  const context = {
    process: compiled,
    facts,
    journal,
    runners: NODE_RUNNERS,
    services: { files, network, singletons },
    now: Date.now,
  };
  const { output, error } = await runLocally(context).finally(() => network.close());

  for (const { record } of journal.steps) {
    for (const { level, message } of record.logs) say(`${level} ${stepName(record)}: ${message}`);
  }
  if (save !== undefined) {
    const given = new Set([...facts.input.files, ...storedFiles].map(({ id }) => id));
    const made = filesOf(journal.steps.flatMap(({ record }) => record.output ?? [])).filter(
      ({ id }) => !given.has(id),
    );
    await saveFiles(files, made, save);
  }
  if (error) throw new Error(`The run failed at "${error.node}": ${error.message}`);
  printJson(output);
}
