'use client';

import { PlusIcon, UploadIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useViewer } from '@/app/_api/use-viewer';
import { Fault, FaultsContext } from '@/app/_features/config-form/controls/frame';
import { Button } from '@/app/_ui/button';
import { CodeBlock } from '@/app/_ui/copy';
import { errorAbout, Field } from '@/app/_ui/field';
import { PageHeader } from '@/app/_ui/header';
import { Notice } from '@/app/_ui/states';
import { useLeaveWarning } from '@/app/_ui/use-leave-warning';
import { exampleOf } from '@/formats/schemas/example';
import type { Schema } from '@/model/schema';
import type { StoredSchema } from '../documents';
import { ImportDialog } from '../import-dialog';
import { BlockCard } from './block-card';
import { type Draft, NEW_BLOCK, schemaOf, withoutBlock, withSchema } from './draft';
import { EdgeList } from './edge-list';
import { SchemaMenu } from './schema-menu';
import { type SchemaDraft, useSchemaDraft } from './use-schema-draft';
import { UsedBy } from './used-by';

function Example({ draft }: { draft: Draft }): ReactNode {
  const blocks = schemaOf(draft).blocks.filter(({ name }) => name !== '');
  if (blocks.length === 0) return null;
  const example = Object.fromEntries(blocks.map((block) => [block.name, exampleOf(block)]));
  return (
    <section className="flex flex-col gap-2">
      <h2 className="font-semibold">Example</h2>
      <CodeBlock label="Example">
        {JSON.stringify(example, (key, value) => (key === '' && value !== example ? undefined : value), 2)}
      </CodeBlock>
    </section>
  );
}

function Blocks({ draft, change, faults }: SchemaDraft): ReactNode {
  const { blocks } = draft;
  const [isImporting, setImporting] = useState(false);
  async function add(schema: Schema): Promise<void> {
    change(withSchema(draft, schema));
    setImporting(false);
  }
  return (
    <section aria-label="Data blocks" className="flex flex-col gap-3">
      <div>
        <h2 className="font-semibold">Data blocks</h2>
        <p className="text-muted">
          A block is one thing, such as an order. A model reads the descriptions, so say what each value
          means.
        </p>
      </div>
      {[...blocks.entries()].map(([index, block]) => (
        <BlockCard
          key={index}
          {...{ block, index }}
          onChange={(changed) => change({ ...draft, blocks: blocks.with(index, changed) })}
          onRemove={blocks.length > 1 ? () => change(withoutBlock(draft, index)) : undefined}
        />
      ))}
      <Fault>{faults.has('blocks') ? `The blocks ${faults.get('blocks')}` : undefined}</Fault>
      <div className="flex flex-wrap gap-2">
        <Button onClick={() => change({ ...draft, blocks: [...blocks, NEW_BLOCK] })}>
          <PlusIcon size={14} /> Add block
        </Button>
        <Button look="quiet" onClick={() => setImporting(true)}>
          <UploadIcon size={14} /> Add from JSON Schema
        </Button>
      </div>
      {isImporting && <ImportDialog onImport={add} onClose={() => setImporting(false)} />}
    </section>
  );
}

/** Without `stored`, it makes a new one. */
export function SchemaEditor({ stored }: { stored?: StoredSchema }): ReactNode {
  const mayWrite = useViewer().can('schema:write');
  const editing = useSchemaDraft(stored);
  const { draft, change, hasChanges, faults, error, isSaving } = editing;
  useLeaveWarning(hasChanges);
  const status = faults.size > 0 ? `${faults.size} to mend` : hasChanges ? 'Not saved' : stored && 'Saved';
  return (
    <FaultsContext value={faults}>
      <div className="sticky top-0 z-10 bg-surface">
        <PageHeader
          title={stored?.name ?? 'New schema'}
          parent={{ title: 'Schemas', href: '/schemas' }}
          badge={
            <span role="status" className={`text-small ${faults.size > 0 ? 'text-bad' : 'text-muted'}`}>
              {status}
            </span>
          }
        >
          {stored && hasChanges && (
            <Button look="quiet" onClick={editing.discard}>
              Discard changes
            </Button>
          )}
          {mayWrite && (
            <Button look="primary" disabled={isSaving || (stored && !hasChanges)} onClick={editing.save}>
              Save
            </Button>
          )}
          {stored && <SchemaMenu {...{ stored, mayWrite }} />}
        </PageHeader>
        {errorAbout(error) && <Notice tone="bad">{errorAbout(error)}</Notice>}
      </div>
      <div className="grid gap-8 p-4 md:p-6 xl:grid-cols-[minmax(0,1fr)_18rem]">
        <fieldset disabled={!mayWrite} className="flex min-w-0 flex-col gap-6">
          <div className="grid gap-3 sm:grid-cols-[1fr_2fr]">
            <Field
              label="Schema name"
              value={draft.name}
              error={faults.has('name') ? `The name ${faults.get('name')}` : errorAbout(error, 'name')}
              onChange={({ target }) => change({ ...draft, name: target.value })}
            />
            <Field
              label="What it is for"
              value={draft.description}
              error={errorAbout(error, 'description')}
              onChange={({ target }) => change({ ...draft, description: target.value })}
            />
          </div>
          <Blocks {...editing} />
          {draft.blocks.length > 1 && (
            <EdgeList
              blocks={draft.blocks}
              edges={draft.edges}
              isReadOnly={!mayWrite}
              onChange={(edges) => change({ ...draft, edges })}
            />
          )}
        </fieldset>
        <aside className="flex min-w-0 flex-col gap-6">
          {stored && <UsedBy {...stored} />}
          <Example draft={draft} />
        </aside>
      </div>
    </FaultsContext>
  );
}
