import { join } from 'node:path';
import { cruise, type ICruiseResult } from 'dependency-cruiser';
import extractOptions from 'dependency-cruiser/config-utl/extract-depcruise-options';
import { findFolderCycles, type Import } from './folder-cycles';

const RULES = join(import.meta.dirname, '../../.dependency-cruiser.cjs');
const NOT_SOURCE = /^(node_modules|testing|e2e|bench)\/|\.test\.ts$/;

function sourceImports({ modules }: ICruiseResult): Import[] {
  return modules
    .flatMap(({ source, dependencies }) =>
      dependencies
        .filter(({ coreModule, couldNotResolve }) => !coreModule && !couldNotResolve)
        .map(({ resolved }) => ({ from: source, to: resolved })),
    )
    .filter(({ from, to }) => !NOT_SOURCE.test(from) && !NOT_SOURCE.test(to));
}

/** A line for each broken import rule in the working directory. */
export async function checkImports(): Promise<string[]> {
  const result = (await cruise(['.'], await extractOptions(RULES))).output as ICruiseResult;
  return [
    ...result.summary.violations.map(
      ({ rule, from, to, cycle }) =>
        `${rule.name}: ${[from, ...(cycle?.map(({ name }) => name) ?? [to])].join(' → ')}`,
    ),
    ...findFolderCycles(sourceImports(result)).map(
      (cycle) => `no-folder-cycles: ${cycle.map(({ from, to }) => `${from} → ${to}`).join(', ')}`,
    ),
  ];
}
