import { useMutation } from '@tanstack/react-query';
import { PaperclipIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { upload } from '@/app/_api/upload';
import { TextButton } from '@/app/_features/config-form/controls/parts';
import { FilePicker } from '@/app/_ui/file-picker';
import { useEditor, useEditorStore } from '../state/store';
import { Remark } from './column';

/** The files that the trigger brings in a test. */
export function SampleFiles(): ReactNode {
  const store = useEditorStore();
  const samples = useEditor((state) => state.sampleFiles);
  const adding = useMutation({
    async mutationFn(files: File[]) {
      for (const file of files) {
        const added = await upload('samples', file);
        store.setState(({ sampleFiles }) => ({ sampleFiles: [...sampleFiles, added] }));
      }
    },
  });
  const remove = (id: string): void =>
    store.setState({ sampleFiles: samples.filter((file) => file.id !== id) });
  return (
    <>
      {samples.map(({ id, name }) => (
        <Remark key={id}>
          The trigger brings <span className="wrap-anywhere font-medium text-ink">{name}</span>.{' '}
          <TextButton onClick={() => remove(id)}>Remove</TextButton>
        </Remark>
      ))}
      {adding.error && <Remark tone="bad">{adding.error.message}</Remark>}
      <FilePicker onPick={adding.mutate}>
        {(open) => (
          <TextButton onClick={open}>
            <PaperclipIcon size={13} /> {adding.isPending ? 'Uploading…' : 'Add a sample file'}
          </TextButton>
        )}
      </FilePicker>
    </>
  );
}
