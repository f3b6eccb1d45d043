import { type CodeFacts, ERROR_CODES, HTTP_STATUS } from '@/model/error-codes';
import { code, page, table } from './markdown';

function rowOf(name: string, { meaning, fault, canRetryHelp }: CodeFacts): string[] {
  return [name, meaning, fault === 'Millrace' ? fault : `The ${fault}`, canRetryHelp ? 'At times' : 'No'];
}

export function errorReference(): string {
  const rows = [
    ...Object.entries(ERROR_CODES).map(([name, facts]) => rowOf(code(name), facts)),
    rowOf(`${code('HTTP_404')}, ${code('HTTP_503')} and so on`, HTTP_STATUS),
  ];
  return page([
    '# Error codes',
    'A failed step has a code, which a `catch` body reads as `$error.code`. Its message names the cause. A node with ' +
      '[`retry`](../guide/processes.md) is tried again only if that cause may pass, as a status of 503 may and one of 404 will not.',
    table(['Code', 'Meaning', 'Look first at', 'A retry can help'], rows.sort()),
    'A `fail` node gives any code that you choose. A `subprocess` step takes the code of the run that it called, with ' +
      '`SUBPROCESS_` before one that begins with `RUN_`, and its `retry` applies to all but `OUTCOME_UNKNOWN`.',
  ]);
}
