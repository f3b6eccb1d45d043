import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { request } from '@/app/_api/graphql';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { MoreMenu } from '@/app/_ui/menu';
import { DELETE_FILE, type StoredFile } from './documents';
import { LinkDialog } from './link-dialog';

export function FileActions({ file }: { file: StoredFile }): ReactNode {
  const client = useQueryClient();
  const [dialog, setDialog] = useState<'link' | 'delete'>();
  const close = (): void => setDialog(undefined);
  async function remove(): Promise<void> {
    await request(DELETE_FILE, { id: file.id });
    await client.invalidateQueries({ queryKey: ['files'] });
  }
  return (
    <div className="flex justify-end">
      <MoreMenu
        items={[
          { title: 'Share by a link…', run: () => setDialog('link') },
          { title: 'Delete…', run: () => setDialog('delete') },
        ]}
      />
      {dialog === 'link' && <LinkDialog file={file} onClose={close} />}
      {dialog === 'delete' && (
        <ConfirmDialog label="Delete" question={`Delete “${file.name}”?`} action={remove} onClose={close}>
          {file.origin === 'UPLOAD'
            ? 'A process that names it gets an older file of that name, or fails.'
            : 'Its run stays, but fails at this file if it is run again.'}{' '}
          This cannot be undone.
        </ConfirmDialog>
      )}
    </div>
  );
}
