import type { Dialect } from './dialect';
import { mysql } from './mysql';
import { oracle } from './oracle';
import { postgres } from './postgres';
import { snowflake } from './snowflake';
import { sqlServer } from './sqlserver';

const DIALECTS: Record<string, Dialect> = { postgres, mysql, sqlserver: sqlServer, oracle, snowflake };

/** By the type of a connection. */
export function dialectOf({ type }: { type: string }): Dialect {
  const dialect = DIALECTS[type];
  if (!dialect) throw new Error(`No dialect is registered for "${type}".`);
  return dialect;
}
