import { readJson } from '@/formats/parse-json';
import { describe } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { Evaluator } from '@/model/evaluator';
import { LIMITS } from '@/model/limits';
import { defineRunner } from '@/model/node-runner';
import { chosenFile } from '@/nodes/kit/files/choose';
import { isTable } from '@/nodes/kit/files/file-kind';
import { runHere, runIsolated } from '@/nodes/kit/files/isolated/run-isolated';
import { readWhole } from '@/nodes/kit/files/read-whole';
import { inField } from '@/nodes/kit/in-field';
import type readTable from './table/read-table';
import { tableSlots } from './table/slots';
import { tableContent } from './table/table-content';
import { tableReadNode } from './table-read';

/** Text this short is read sooner than a process starts. A workbook of any size may unpack to far more. */
const SHORT_TEXT = 100_000;

function countIn(field: string, given: number | string | undefined, evaluate: Evaluator): number | undefined {
  if (given === undefined) return undefined;
  return inField(field, () => {
    const value = evaluate.value(given);
    if (/^\d+$/.test(String(value))) return Number(value);
    throw new StepError('BAD_INPUT', `Expected a whole number, but got ${describe(value)}.`);
  });
}

export const tableReadRunner = defineRunner(tableReadNode, async (context) => {
  const { config, evaluate, signal } = context;
  const file = await chosenFile(context, config.file, isTable);
  const options = {
    ...config,
    sheet: inField('sheet', () => config.sheet && evaluate.text(config.sheet)),
    skip: countIn('skip', config.skip, evaluate) ?? 0,
    take: countIn('take', config.take, evaluate),
    limits: { rows: LIMITS.listItems, bytes: LIMITS.stepOutputBytes },
  };
  const slots = context.services.singletons.get(tableSlots);
  const { json, details } = await slots.during(context.organizationId, signal, async () => {
    const content = tableContent(
      file.name,
      await readWhole(context, file, LIMITS.tableBytes),
      config.encoding,
    );
    const input = { ...options, content };
    if (typeof content === 'string' && content.length < SHORT_TEXT)
      return runHere(file.name, async () => (await import('./table/read-table')).default(input));
    return runIsolated<typeof readTable>({
      module: 'nodes/core/files/table/read-table.ts',
      input,
      fileName: file.name,
      memoryBytes: LIMITS.tableMemoryBytes,
      signal,
    });
  });
  if (config.footerRows === undefined && details.footerRows)
    context.log('info', 'The last row holds totals, and is left out. Set "footerRows" to 0 to keep it.');
  return { output: readJson(json), details: { file: file.name, ...details } };
});
