import { wakeMailWatches } from '@/domain/automation/mail/watches';
import type { References } from '@/domain/resources/references';
import { refuseIfConnectionUsed } from './connections';
import { followConnectionRename, refuseIfQueried } from './saved-queries';
import { refuseIfSchemaUsed } from './schemas';

export const references: References = {
  async onDelete(tx, actor, { kind, name }) {
    if (kind === 'schema') return refuseIfSchemaUsed(tx, actor, name, 'deleted');
    await refuseIfConnectionUsed(tx, name, 'deleted');
    await refuseIfQueried(tx, name);
  },
  async onRename(tx, actor, { kind, name }, newName) {
    if (kind === 'schema') return refuseIfSchemaUsed(tx, actor, name, 'renamed');
    await refuseIfConnectionUsed(tx, name, 'renamed');
    await followConnectionRename(tx, name, newName);
  },
  onConnectionChange: wakeMailWatches,
};
