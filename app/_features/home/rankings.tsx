import { type ReactNode, useState } from 'react';
import { Button } from '@/app/_ui/button';
import { TwoLines } from '@/app/_ui/table';
import type { Statistics } from './documents';
import { Card, duration, type LinkToRuns, MaybeLink, percent } from './parts';

export const ROWS_SHOWN = 8;
const DELETED = 'A deleted process';

interface Row {
  key: string;
  name: ReactNode;
  figures: { text: string; href: string | undefined; isBad?: boolean }[];
}

/** On a narrow screen it keeps its first two figures. */
function Ranking({
  title,
  columns,
  rows,
  empty,
}: {
  title: string;
  columns: string[];
  rows: Row[];
  empty: string;
}): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  return (
    <Card title={title}>
      {rows.length === 0 ? (
        <p className="py-6 text-center text-muted">{empty}</p>
      ) : (
        <table
          aria-label={title}
          className="w-full table-fixed text-right tabular-nums max-sm:[&_tr>:nth-child(n+4)]:hidden"
        >
          <thead>
            <tr className="h-8 text-muted text-small">
              {columns.map((column) => (
                <th key={column} className="w-20 font-medium first:w-auto first:text-left">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {(showsAll ? rows : rows.slice(0, ROWS_SHOWN)).map(({ key, name, figures }) => (
              <tr key={key} className="h-11 border-t">
                <th scope="row" className="truncate text-left font-normal">
                  {name}
                </th>
                {figures.map(({ text, href, isBad }, index) => (
                  <td key={columns[index + 1]} className="whitespace-nowrap">
                    <MaybeLink href={href} className={isBad ? 'font-medium text-bad' : ''}>
                      {text}
                    </MaybeLink>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {rows.length > ROWS_SHOWN && !showsAll && (
        <Button look="quiet" className="-ml-3" onClick={() => setShowsAll(true)}>
          Show all {rows.length}
        </Button>
      )}
    </Card>
  );
}

interface Props {
  statistics: Statistics;
  linkTo: LinkToRuns;
  /** The address of a process's own figures. */
  addressOf(processId: string): string;
}

export function ProcessRanking({ statistics, linkTo, addressOf }: Props): ReactNode {
  const rows = (statistics.processes ?? []).map(
    ({ processId, processName, total, failed, failureRate }): Row => {
      const process = processId ?? '';
      const link: LinkToRuns = (filter) => (processName ? linkTo({ process, ...filter }) : undefined);
      return {
        key: process,
        name: (
          <MaybeLink href={addressOf(process)} className={processName ? 'font-medium' : 'text-muted'}>
            {processName ?? DELETED}
          </MaybeLink>
        ),
        figures: [
          { text: total.toLocaleString(), href: link() },
          { text: failed.toLocaleString(), href: link({ status: 'FAILED' }), isBad: failed > 0 },
          { text: percent(failureRate), href: link({ status: 'FAILED' }) },
        ],
      };
    },
  );
  return (
    <Ranking
      title="Processes, by failures"
      columns={['Process', 'Runs', 'Failed', 'Rate']}
      rows={rows}
      empty="No process ran."
    />
  );
}

/** For the organization it shows only the nodes that failed, and for one process all. */
export function NodeRanking({ statistics: { nodes, processes }, linkTo, addressOf }: Props): ReactNode {
  const rows = nodes
    .filter(({ failures }) => failures > 0 || !processes)
    .map(({ processId: process, processName, node, name, steps, failures, meanMs, longestMs }): Row => {
      const link: LinkToRuns = (filter) => (processName ? linkTo({ process, ...filter }) : undefined);
      const title = <span className="font-medium">{name}</span>;
      return {
        key: `${process} ${node}`,
        name: processes ? (
          <TwoLines below={processName ?? DELETED}>
            <MaybeLink href={addressOf(process)}>{title}</MaybeLink>
          </TwoLines>
        ) : (
          title
        ),
        figures: [
          { text: steps.toLocaleString(), href: link() },
          { text: failures.toLocaleString(), href: link({ failedNode: node }), isBad: failures > 0 },
          { text: duration(meanMs), href: link({ minDurationMs: String(Math.floor(meanMs)) }) },
          { text: duration(longestMs), href: link({ minDurationMs: String(longestMs) }) },
        ],
      };
    });
  return (
    <Ranking
      title="Nodes, by failures"
      columns={['Node', 'Steps', 'Failed', 'Mean', 'Longest']}
      rows={rows}
      empty={processes ? 'No node failed.' : 'No run has ended.'}
    />
  );
}
