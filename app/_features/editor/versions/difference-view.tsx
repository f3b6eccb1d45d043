import { type ReactNode, useMemo } from 'react';
import { MARK_COLOURS, ProcessGraph } from '@/app/_features/graph/process-graph';
import type { Json } from '@/lib/json';
import type { ProcessFile } from '@/model/process-file';
import { differenceBetween } from './difference';

function Side({ sign, value }: { sign: '−' | '+'; value: Json | undefined }): ReactNode {
  if (value === undefined) return null;
  return (
    <p className={`wrap-anywhere px-1.5 font-mono ${sign === '+' ? 'bg-good/10' : 'bg-bad/10'}`}>
      {sign} {JSON.stringify(value)}
    </p>
  );
}

export function DifferenceView({ before, after }: { before: ProcessFile; after: ProcessFile }): ReactNode {
  const { changes, both } = useMemo(() => differenceBetween(before, after), [before, after]);
  return (
    <div className="flex min-h-0 min-w-0 flex-1 overflow-hidden rounded-lg border max-md:flex-col">
      <div className="min-h-0 min-w-0 flex-1">
        <ProcessGraph file={both} marks={new Map(changes.map(({ id, mark }) => [id, mark]))} />
      </div>
      <ul
        aria-label="Changes"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, which a keyboard must be able to do.
        tabIndex={0}
        className="space-y-3 overflow-y-auto p-3 max-md:h-2/5 max-md:border-t md:w-80 md:border-l"
      >
        {changes.length === 0 && (
          <li className="text-muted">Nothing differs, but perhaps where nodes stand.</li>
        )}
        {changes.map(({ id, title, mark, fields }) => (
          <li key={id}>
            <p className="flex justify-between gap-2">
              <span className="wrap-anywhere font-medium">{title}</span>
              <span className="text-small" style={{ color: MARK_COLOURS[mark] }}>
                {mark}
              </span>
            </p>
            {fields.map((change) => (
              <div key={change.field} className="mt-1 text-small">
                <p className="text-muted">{change.field.replace(/^config\./, '')}</p>
                <Side sign="−" value={change.before} />
                <Side sign="+" value={change.after} />
              </div>
            ))}
          </li>
        ))}
      </ul>
    </div>
  );
}
