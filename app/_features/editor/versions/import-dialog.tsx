import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Field } from '@/app/_ui/field';
import { decodeText } from '@/formats/decode-text';
import type { ProcessFile } from '@/model/process-file';
import { fitSoon } from '../commands/actions';
import { useEditorHandle } from '../commands/commands';
import { readFileText } from '../edits/clipboard';
import { ReplaceDialog } from './replace-dialog';
import { useHasUnpublishedWork } from './use-published';

export function ImportDialog(): ReactNode {
  const editor = useEditorHandle()();
  const close = (): void => editor.show(undefined);
  const hasUnpublishedWork = useHasUnpublishedWork();
  function replaceWith(file: ProcessFile): void {
    editor.edit(({ name }) => ({ ...file, name }));
    fitSoon(editor);
    close();
  }
  const {
    mutate,
    error,
    data: imported,
  } = useMutation({
    mutationFn: async (chosen: File) =>
      readFileText(decodeText(new Uint8Array(await chosen.arrayBuffer()), chosen.name), chosen.name),
    onSuccess: (file) => hasUnpublishedWork || replaceWith(file),
  });
  if (imported) return <ReplaceDialog replace={() => replaceWith(imported)} onClose={close} />;
  return (
    <Dialog title="Import a file" onClose={close}>
      <Field
        label="Process file"
        hint="It replaces the draft, which keeps its name. You can undo that."
        error={error?.message}
        type="file"
        accept=".json,application/json"
        onChange={({ target }) => target.files?.[0] && mutate(target.files[0])}
      />
      <DialogActions>
        <Button onClick={close}>Cancel</Button>
      </DialogActions>
    </Dialog>
  );
}
