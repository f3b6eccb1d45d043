import type { ReactNode } from 'react';
import { request, useRefresh } from '@/app/_api/graphql';
import { ConfirmDialog } from '@/app/_ui/confirm-button';
import { DialogMenu } from '@/app/_ui/open-dialog';
import { DELETE_FILE, type StoredFile } from './documents';
import { LinkDialog } from './link-dialog';

export function FileActions({ file }: { file: StoredFile }): ReactNode {
  const refresh = useRefresh('files');
  return (
    <div className="flex justify-end">
      <DialogMenu
        dialogs={{
          'Share by a link…': (onClose) => <LinkDialog file={file} onClose={onClose} />,
          'Delete…': (onClose) => (
            <ConfirmDialog
              label="Delete"
              question={`Delete “${file.name}”?`}
              action={() => request(DELETE_FILE, { id: file.id }).then(refresh)}
              onClose={onClose}
            >
              {file.origin === 'UPLOAD'
                ? 'A process that names it gets an older file of that name, or fails.'
                : 'Its run stays, but fails at this file if it is run again.'}{' '}
              This cannot be undone.
            </ConfirmDialog>
          ),
        }}
      />
    </div>
  );
}
