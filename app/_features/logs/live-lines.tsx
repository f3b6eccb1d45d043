import { type ReactNode, useEffect, useState } from 'react';
import { request, subscribe } from '@/app/_api/graphql';
import { Empty, Loading, Notice } from '@/app/_ui/states';
import { type Line, LOGS, LOGS_WRITTEN, type LogFilter } from './documents';
import { LineList } from './line-list';

const MAX_LINES = 500;

function merged(shown: Line[], arrived: Line[]): Line[] {
  const byId = new Map([...arrived, ...shown].map((line) => [line.id, line]));
  const newestFirst = (a: Line, b: Line): number => b.at.localeCompare(a.at) || Number(b.id) - Number(a.id);
  return [...byId.values()].sort(newestFirst).slice(0, MAX_LINES);
}

/** `filter` must be the same object for as long as it means the same. */
export function LiveLines({ filter }: { filter: LogFilter }): ReactNode {
  const [lines, setLines] = useState<Line[]>();
  const [trouble, setTrouble] = useState<string>();
  const [hasSkipped, setSkipped] = useState(false);

  useEffect(() => {
    const add = (arrived: Line[]): void => setLines((shown = []) => merged(shown, arrived));
    return subscribe(
      LOGS_WRITTEN,
      { filter },
      {
        onData({ logsWritten: { entries, skipped } }) {
          setTrouble(undefined);
          if (skipped) setSkipped(true);
          if (entries.length > 0) return add(entries);
          // It has begun to listen, so nothing falls between the latest lines and those to come.
          request(LOGS, { filter, after: null }).then(
            ({ logs }) => add(logs.nodes),
            (error: Error) => setTrouble(error.message),
          );
        },
        onInterrupted: () => setTrouble('The connection is lost. Trying again…'),
      },
    );
  }, [filter]);

  return (
    <>
      {trouble && <Notice tone="caution">{trouble}</Notice>}
      {hasSkipped && (
        <Notice tone="caution">
          Lines come faster than they can be shown, so some are left out. Narrow the filter, or stop to see
          them all.
        </Notice>
      )}
      {!lines && !trouble && <Loading />}
      {lines?.length === 0 && <Empty title="Waiting for lines">They show here as runs write them.</Empty>}
      {lines && <LineList lines={lines} />}
    </>
  );
}
