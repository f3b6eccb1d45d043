import { type ConnectionTester, defineTester } from '@/model/connection-type';
import { withFreshClient } from '@/nodes/kit/connections/with-client';
import { readVersion } from './catalog';
import { databaseKind } from './database';
import { dialectOf } from './dialects/by-type';
import { SQL_CONNECTIONS } from './dialects/connections';

export const sqlTesters: ConnectionTester[] = SQL_CONNECTIONS.map((type) =>
  defineTester(
    type,
    async (context) =>
      `Signed in to ${await withFreshClient(context, databaseKind(dialectOf(type)), readVersion)}.`,
  ),
);
