'use client';

import { PlusIcon, UploadIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { ButtonLink } from '@/app/_ui/button';
import { PageHeader } from '@/app/_ui/header';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Empty } from '@/app/_ui/states';
import { type Column, nameColumn, Table, timeColumn } from '@/app/_ui/table';
import type { Block, Schema } from '@/model/schema';
import { CREATE, SCHEMAS, type StoredSchema } from './documents';
import { ImportDialog } from './import-dialog';

function Users({ usedBy }: StoredSchema): ReactNode {
  if (usedBy.length === 0) return <span className="text-muted">No process</span>;
  const outdated = usedBy.filter(({ isOutdated }) => isOutdated).length;
  return (
    <>
      <p className="truncate">{usedBy.map(({ process }) => process.name).join(', ')}</p>
      {outdated > 0 && <p className="truncate text-caution text-small">{outdated} on an earlier copy</p>}
    </>
  );
}

const NAME: Column<StoredSchema> = nameColumn(
  'Name',
  ({ description }) => description,
  ({ id }) => `/schemas/${id}`,
);
const BLOCKS: Column<StoredSchema> = {
  title: 'Blocks',
  minor: true,
  cell: ({ blocks }) => (blocks as Block[]).map(({ name }) => name).join(', '),
};
const USED_BY: Column<StoredSchema> = { title: 'Used by', cell: (schema) => <Users {...schema} /> };
const CHANGED: Column<StoredSchema> = timeColumn('Changed', 'updatedAt', 'w-48');

export function SchemaList(): ReactNode {
  const router = useRouter();
  const { can } = useViewer();
  const pages = usePages(['schemas', 'list'], pagesOf(SCHEMAS));
  async function create(schema: Schema, name: string): Promise<void> {
    const { createSchema } = await request(CREATE, { input: { name, ...schema } });
    router.push(`/schemas/${createSchema.id}`);
  }
  return (
    <>
      <PageHeader title="Schemas">
        {can('schema:write') && (
          <>
            <DialogButton dialog={(onClose) => <ImportDialog asksName onImport={create} onClose={onClose} />}>
              <UploadIcon size={14} /> Import
            </DialogButton>
            <ButtonLink look="primary" href="/schemas/new">
              <PlusIcon size={14} /> New schema
            </ButtonLink>
          </>
        )}
      </PageHeader>
      <Table
        label="Schemas"
        pages={pages}
        columns={[NAME, BLOCKS, ...(can('process:read') ? [USED_BY] : []), CHANGED]}
        empty={
          <Empty title="No schemas yet">
            Describe your data once, such as an order and its lines. A model can then extract it from
            documents, and a webhook can refuse what does not fit.
          </Empty>
        }
      />
    </>
  );
}
