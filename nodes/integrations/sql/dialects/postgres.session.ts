import { once } from 'node:events';
import type { QueryArrayConfig, QueryResult } from 'pg';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import type { Json } from '@/lib/json';
import { LongNumber } from '@/lib/long-number';
import { serverNameOf } from '@/nodes/kit/connections/guarded-lookup';
import type { ServerFields } from './connections';
import type { Session, SessionContext } from './dialect';
import { withIsoDates } from './postgres.dates';
import { resultReader, TypeCatalog } from './postgres.types';
import type { Reader } from './postgres.values';
import { tlsOptions } from './tls';

// What our reading of values and of the SQL counts on, whatever the server's defaults are.
const SETTINGS = 'SET DateStyle = ISO; SET bytea_output = hex; SET standard_conforming_strings = on';
const CANCEL_REQUEST = 80_877_102;

interface Backend {
  processID: number;
  secretKey: number;
}

interface ArrayParser {
  create(text: string, item: Reader): { parse(): Json };
}

function cancelRequest({ processID, secretKey }: Backend): Buffer {
  const request = Buffer.alloc(16);
  for (const [index, value] of [16, CANCEL_REQUEST, processID, secretKey].entries())
    request.writeInt32BE(value, index * 4);
  return request;
}

function sent(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sent);
  return value instanceof LongNumber ? value.text : value;
}

export async function connectToPostgres({
  fields,
  network,
  signal,
  received,
}: SessionContext<ServerFields>): Promise<Session> {
  const { Client, Query, types } = (await import('pg')).default;
  const { host, port, database, username, password = '' } = fields;
  const tls = tlsOptions(fields);
  const readArray = (text: string, item: Reader): Json =>
    (types.arrayParser as unknown as ArrayParser).create(text, item).parse();
  // Each of these is given, and in a form that is never empty, or the driver would take it from our own environment.
  const client = new Client({
    host: await network.resolve({ host, port }),
    port,
    database,
    user: username,
    password: () => password,
    ssl: tls ? { ...tls, host, servername: serverNameOf(host) } : false,
    application_name: 'Millrace',
    keepAlive: true,
    types: { getTypeParser: () => String },
  });
  const catalog = new TypeCatalog(client, readArray);
  let isAlive = true;
  const lost = (): void => {
    isAlive = false;
  };
  client.on('error', lost).on('end', lost);
  const ready = client
    .connect()
    .then(() => client.query(SETTINGS))
    .then(() => catalog.load());
  await unlessAborted(ready, signal).catch(rethrowAfter(() => client.connection.stream.destroy()));
  client.connection.stream.on('data', (chunk: Buffer) => received(chunk.length));

  return {
    async run(text, given, sink) {
      const values = (await withIsoDates(client, catalog, text, given)).map(sent);
      // The extended protocol takes one statement only, whatever our own reading of the text found.
      const query = new Query({ text, values, rowMode: 'array', queryMode: 'extended' } as QueryArrayConfig);
      const reader = resultReader(catalog, sink);
      client.connection.once('rowDescription', reader.columns);
      query.on('row', reader.row);
      try {
        const [result] = (await once(client.query(query), 'end')) as [QueryResult];
        await reader.end();
        return result.rowCount ?? 0;
      } finally {
        client.connection.off('rowDescription', reader.columns);
      }
    },
    begin: (access) => client.query(access === 'read' ? 'BEGIN READ ONLY' : 'BEGIN'),
    end: (outcome) => client.query(outcome),
    async reset() {
      await client.query('DISCARD ALL');
      await client.query(SETTINGS);
    },
    isAlive: () => isAlive,
    async cancel(deadline) {
      const socket = await network.dial({ host, port }, deadline);
      socket.resume().write(cancelRequest(client as unknown as Backend));
      await once(socket, 'close', { signal: deadline }).finally(() => socket.destroy());
    },
    close: () => client.end(),
  };
}
