import Link from 'next/link';
import { memo, type ReactNode, useState } from 'react';
import { Time } from '@/app/_ui/time';
import type { Line } from './documents';

const LEVELS: Record<Line['level'], { word: string; look: string }> = {
  TRACE: { word: 'Trace', look: 'text-muted' },
  DEBUG: { word: 'Debug', look: 'text-muted' },
  INFO: { word: 'Info', look: '' },
  WARN: { word: 'Warning', look: 'font-medium text-caution' },
  ERROR: { word: 'Error', look: 'font-medium text-bad' },
  CRITICAL: { word: 'Critical', look: 'font-semibold text-bad' },
};

const MAX_UNFOLDED_LENGTH = 300;

function Message({ text }: { text: string }): ReactNode {
  const [isWhole, setWhole] = useState(false);
  const start = text.slice(0, MAX_UNFOLDED_LENGTH).split('\n', 3).join('\n');
  return (
    <p className="wrap-anywhere col-span-full whitespace-pre-wrap font-mono text-small lg:col-span-1">
      {isWhole ? text : start}
      {start !== text && (
        <button
          type="button"
          onClick={() => setWhole(!isWhole)}
          className="ml-2 font-sans text-accent hover:underline"
        >
          {isWhole ? 'Show less' : 'Show all'}
        </button>
      )}
    </p>
  );
}

const Row = memo(function Row({ line }: { line: Line }): ReactNode {
  const { at, level, message, processName, runId, node, nodeName, path } = line;
  const step = `${nodeName}${path.map((index) => ` [${index}]`).join('')}`;
  return (
    <li className="grid grid-cols-[auto_auto_minmax(0,1fr)] items-baseline gap-x-3 gap-y-0.5 border-b px-4 py-1.5 md:px-6 lg:grid-cols-[9.5rem_4rem_16rem_minmax(0,1fr)]">
      <span className="whitespace-nowrap text-muted text-small">
        <Time at={at} />
      </span>
      <span className={`text-small ${LEVELS[level].look}`}>{LEVELS[level].word}</span>
      <Link
        href={`/runs/${runId}?${new URLSearchParams({ node, ...(path.length > 0 && { path: path.join('.') }) })}`}
        prefetch={false}
        title={`${processName} / ${step}`}
        className="truncate hover:underline"
      >
        {processName} <span className="text-muted">/ {step}</span>
      </Link>
      <Message text={message} />
    </li>
  );
});

export function LineList({ lines }: { lines: Line[] }): ReactNode {
  return (
    <ol aria-label="Log lines">
      {lines.map((line) => (
        <Row key={line.id} line={line} />
      ))}
    </ol>
  );
}
