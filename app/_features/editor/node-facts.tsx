import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { Facts } from '@/app/_ui/facts';
import { ValueView } from '@/app/_ui/value-view';
import type { Json } from '@/lib/json';
import type { ProcessNode } from '@/model/process-file';
import { describeNode } from '../graph/describe';

/** In place of the panel for someone who may only read, since the panel's previews are tests. */
export function NodeFacts({ node, onClose }: { node: ProcessNode; onClose(): void }): ReactNode {
  const { name, title, summary } = describeNode(node);
  return (
    <Dialog title={name} onClose={onClose}>
      <div className="space-y-4">
        <Facts facts={{ [title]: summary, Id: node.id, Notes: node.notes }} />
        <ValueView title="Parameters" value={node.config ?? {}} />
        {node.settings && <ValueView title="Settings" value={node.settings as Json} />}
      </div>
      <DialogActions>
        <Button onClick={onClose}>Close</Button>
      </DialogActions>
    </Dialog>
  );
}
