import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { CodeBlock } from '@/app/_ui/copy';
import type { FormText } from '@/app/_ui/form';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { Select } from '@/app/_ui/select';
import { CREATE_LINK, type StoredFile } from './documents';

const HOUR_SECONDS = 3_600;
const HOURS = { 1: 'An hour', 24: 'A day', 168: 'A week', 720: '30 days' };

export function LinkDialog({ file, onClose }: { file: StoredFile; onClose(): void }): ReactNode {
  const creation = useMutation({
    mutationFn: (text: FormText) =>
      request(CREATE_LINK, { id: file.id, seconds: Number(text('hours')) * HOUR_SECONDS }),
  });
  const link = creation.data?.createFileLink;
  if (link)
    return (
      <ResultDialog title="Download link" onClose={onClose}>
        <CodeBlock label="Download link">{link.url}</CodeBlock>
        <p className="whitespace-normal text-muted">
          It works until {new Date(link.expiresAt).toLocaleString()}.
        </p>
      </ResultDialog>
    );
  return (
    <FormDialog title="Share by a link" submit="Make link" mutation={creation} onClose={onClose}>
      <p className="wrap-anywhere text-muted">
        Anyone with the link can download “{file.name}” without signing in. Only deleting the file ends it
        early.
      </p>
      <Select label="Works for" name="hours" defaultValue="24" options={HOURS} />
    </FormDialog>
  );
}
