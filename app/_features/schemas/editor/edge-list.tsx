import { XIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { formOf } from '@/app/_features/config-form/controls/form-model';
import { Fault, useFault } from '@/app/_features/config-form/controls/frame';
import { AddButton } from '@/app/_features/config-form/controls/parts';
import { CodeField } from '@/app/_features/config-form/values/code-field';
import { IconButton } from '@/app/_ui/button';
import { Select } from '@/app/_ui/select';
import type { Block, Coupling } from '@/model/schema';
import type { DraftEdge } from './draft';

const MAKERS = { model: 'The model', javascript: 'JavaScript', python: 'Python' };

const CODE_FIELD = formOf(z.string(), {
  label: 'Coupling function',
  description: '`input` has the blocks that lead here, by name. What it returns must fit this block.',
});

function starter(language: Coupling['language'], from: Block | undefined, to: Block | undefined): string {
  const isPython = language === 'python';
  const fields = (to?.points ?? [])
    .map(({ name }) => `  ${JSON.stringify(name)}: ${isPython ? 'None' : 'null'},\n`)
    .join('');
  const value = to?.repeated ? `[{\n${fields}}]` : `{\n${fields}}`;
  const source = `source = input[${JSON.stringify(from?.name ?? '')}]`;
  return isPython ? `${source}\n\nreturn ${value}\n` : `const ${source};\n\nreturn ${value};\n`;
}

interface RowProps {
  edge: DraftEdge;
  index: number;
  blocks: Block[];
  isReadOnly: boolean;
  onChange(edge: DraftEdge): void;
  onRemove(): void;
}

function EdgeRow({ edge, index, blocks, isReadOnly, onChange, onRemove }: RowProps): ReactNode {
  const { from, to, coupling } = edge;
  const names = Object.fromEntries(blocks.map(({ name }, place) => [place, name || `Block ${place + 1}`]));
  function chooseMaker(language: keyof typeof MAKERS): void {
    const starterIn = (each: Coupling['language']): string => starter(each, blocks[from], blocks[to]);
    const written = coupling && coupling.code !== starterIn(coupling.language) ? coupling.code : undefined;
    onChange({
      from,
      to,
      coupling: language === 'model' ? undefined : { language, code: written ?? starterIn(language) },
    });
  }
  return (
    <fieldset aria-label={`Edge ${index + 1}`} className="flex min-w-0 flex-col gap-2 rounded-lg border p-3">
      <div className="flex items-end gap-1.5">
        <div className="grid min-w-0 flex-1 gap-2 sm:grid-cols-3">
          <Select
            label="From"
            options={names}
            value={from}
            onChange={(picked) => onChange({ ...edge, from: Number(picked) })}
          />
          <Select
            label="To"
            options={names}
            value={to}
            onChange={(picked) => onChange({ ...edge, to: Number(picked) })}
          />
          <Select
            label="Filled in by"
            options={MAKERS}
            value={coupling?.language ?? 'model'}
            onChange={(picked) => chooseMaker(picked as keyof typeof MAKERS)}
          />
        </div>
        <IconButton label="Remove edge" Icon={XIcon} onClick={onRemove} />
      </div>
      <Fault>{useFault(['edges', index], 'This edge')}</Fault>
      <Fault>{useFault(['edges', index, 'coupling'], 'This function')}</Fault>
      {coupling && isReadOnly && (
        <pre className="wrap-anywhere whitespace-pre-wrap font-mono text-small">{coupling.code}</pre>
      )}
      {coupling && !isReadOnly && (
        <CodeField
          field={CODE_FIELD}
          syntax={coupling.language}
          path={['edges', index, 'coupling', 'code']}
          value={coupling.code}
          onChange={(code = '') => onChange({ from, to, coupling: { ...coupling, code: String(code) } })}
        />
      )}
    </fieldset>
  );
}

export function EdgeList({
  edges,
  onChange,
  ...shared
}: Pick<RowProps, 'blocks' | 'isReadOnly'> & {
  edges: DraftEdge[];
  onChange(edges: DraftEdge[]): void;
}): ReactNode {
  const unreached = shared.blocks.findIndex((_, place) => place > 0 && !edges.some(({ to }) => to === place));
  return (
    <section aria-label="Edges" className="flex flex-col gap-2">
      <div>
        <h2 className="font-semibold">Edges</h2>
        <p className="text-muted">
          An edge makes one block follow from another. The model fills it in with the first one in view, or
          your code works it out.
        </p>
      </div>
      {[...edges.entries()].map(([index, edge]) => (
        <EdgeRow
          key={index}
          {...{ ...shared, edge, index }}
          onChange={(changed) => onChange(edges.with(index, changed))}
          onRemove={() => onChange(edges.toSpliced(index, 1))}
        />
      ))}
      <AddButton noun="edge" onClick={() => onChange([...edges, { from: 0, to: Math.max(unreached, 1) }])} />
    </section>
  );
}
