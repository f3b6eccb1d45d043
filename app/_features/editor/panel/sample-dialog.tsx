import { type ReactNode, useState } from 'react';
import { SampleFields } from '@/app/_features/config-form/values/sample-fields';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import type { Json } from '@/lib/json';

interface Props {
  title: string;
  value: Json | undefined;
  onSave(value: Json | undefined): void;
  onClose(): void;
}

export function SampleDialog({ title, value, onSave, onClose }: Props): ReactNode {
  const [draft, setDraft] = useState(value);
  function save(): void {
    onSave(draft);
    onClose();
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <div className="-m-1 max-h-[60dvh] overflow-y-auto p-1">
        <SampleFields value={draft} onChange={setDraft} />
      </div>
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="primary" onClick={save}>
          Use this sample
        </Button>
      </DialogActions>
    </Dialog>
  );
}
