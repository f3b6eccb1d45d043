import type { Queries } from '@/db/database';
import type { Actor } from '@/domain/access/actor';

/** Something that processes and dashboards name. */
interface Referent {
  kind: 'connection' | 'schema';
  name: string;
}

/** Looks after whatever names a connection or a schema. Call it in the transaction of the change. */
export interface References {
  /** Refuses if anything would lose it. */
  onDelete(tx: Queries, actor: Actor, referent: Referent): Promise<void>;
  /** Has its users follow the new name, and refuses if one cannot. */
  onRename(tx: Queries, actor: Actor, referent: Referent, newName: string): Promise<void>;
  /** Tells those that are waiting for the connection to be made or mended. */
  onConnectionChange(tx: Queries, name: string): Promise<void>;
}
