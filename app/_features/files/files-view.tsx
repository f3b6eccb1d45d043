'use client';

import { useMutation } from '@tanstack/react-query';
import { UploadIcon } from 'lucide-react';
import Link from 'next/link';
import { type DragEvent, type ReactNode, useState } from 'react';
import { useRefresh } from '@/app/_api/graphql';
import { upload } from '@/app/_api/upload';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button } from '@/app/_ui/button';
import { CONTROL } from '@/app/_ui/field';
import { FileLink, sizeInWords } from '@/app/_ui/file-list';
import { FilePicker } from '@/app/_ui/file-picker';
import { Form } from '@/app/_ui/form';
import { PageHeader } from '@/app/_ui/header';
import { BareSelect } from '@/app/_ui/select';
import { Empty, Notice } from '@/app/_ui/states';
import { type Column, Table, timeColumn } from '@/app/_ui/table';
import { FILES, type StoredFile } from './documents';
import { FileActions } from './file-actions';

function Origin({ origin, runId, processName }: StoredFile): ReactNode {
  if (!runId) return <span className="text-muted">{origin === 'UPLOAD' ? 'Uploaded' : 'A run'}</span>;
  return (
    <Link href={`/runs/${runId}`} prefetch={false} className="hover:underline">
      Run of {processName}
    </Link>
  );
}

const COLUMNS: Column<StoredFile>[] = [
  { title: 'Name', cell: (file) => <FileLink file={file} /> },
  { title: 'From', cell: (file) => <Origin {...file} /> },
  { title: 'Size', width: 'w-24', minor: true, cell: ({ size }) => sizeInWords(size) },
  timeColumn('Stored', 'createdAt'),
];
const ACTIONS: Column<StoredFile> = {
  title: 'Actions',
  width: 'w-20',
  cell: (file) => <FileActions file={file} />,
};

export function FilesView(): ReactNode {
  const refresh = useRefresh('files');
  const mayWrite = useViewer().can('storage:write');
  const [search, setSearch] = useState('');
  const [origin, setOrigin] = useState<StoredFile['origin'] | null>(null);
  const pages = usePages(['files', search, origin], pagesOf(FILES, { search, origin }));
  const uploading = useMutation({
    async mutationFn(files: File[]) {
      const failures: string[] = [];
      for (const file of files) {
        await upload('storage', file).catch((error: Error) => failures.push(error.message));
        void refresh();
      }
      if (failures.length > 0) throw new Error(failures.join(' '));
    },
  });
  function drop(event: DragEvent): void {
    event.preventDefault();
    uploading.mutate([...event.dataTransfer.files]);
  }
  const dropTarget = mayWrite && { onDrop: drop, onDragOver: (event: DragEvent) => event.preventDefault() };

  return (
    <div className="flex-1" {...dropTarget}>
      <PageHeader title="Files">
        <Form className="" onSubmit={(typed) => setSearch(typed('search').trim())}>
          <input
            type="search"
            name="search"
            aria-label="Search"
            placeholder="Search names"
            onChange={({ target }) => target.value || setSearch('')}
            className={`h-8 w-32 placeholder:text-muted md:w-48 ${CONTROL}`}
          />
        </Form>
        <BareSelect
          aria-label="From"
          options={{ '': 'All files', UPLOAD: 'Uploaded', RUN: 'Of runs' }}
          onChange={(picked) => setOrigin((picked as StoredFile['origin']) || null)}
          className="max-w-28"
        />
        {mayWrite && (
          <FilePicker onPick={uploading.mutate}>
            {(open) => (
              <Button look="primary" disabled={uploading.isPending} onClick={open}>
                <UploadIcon size={14} /> {uploading.isPending ? 'Uploading…' : 'Upload'}
              </Button>
            )}
          </FilePicker>
        )}
      </PageHeader>
      {uploading.error && <Notice tone="bad">{uploading.error.message}</Notice>}
      <Table
        label="Files"
        pages={pages}
        columns={mayWrite ? [...COLUMNS, ACTIONS] : COLUMNS}
        empty={
          search || origin ? (
            <Empty title="No files match">Widen the search.</Empty>
          ) : (
            <Empty title="No files yet">
              What runs receive and make shows here. Upload a price list or a template, and any node can use
              it as <code className="font-mono text-small">stored:prices.xlsx</code>.
            </Empty>
          )
        }
      />
    </div>
  );
}
