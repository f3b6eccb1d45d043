import type { ConnectionType } from '@/model/connection-type';
import { signInConnection } from '../browser/connection';
import { HTTP_CONNECTIONS } from '../http/connections';

const all: ConnectionType[] = [...HTTP_CONNECTIONS, signInConnection];

export const CONNECTION_TYPES: ReadonlyMap<string, ConnectionType> = new Map(
  all.map((definition) => [definition.type, definition]),
);
