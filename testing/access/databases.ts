import { freePort } from '../server-process';

/** A database at a loopback port where nothing listens. Its summary holds the marker. */
export async function furnishDatabases(owner, marker: string) {
  const fields = { host: '127.0.0.1', port: await freePort(), database: marker, username: marker };
  const input = { name: 'Depot', type: 'postgres', fields, skipTest: true };
  await owner.graphql(
    'mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }',
    { input },
  );
  return {
    'databaseTables.connection': input.name,
    'databaseColumns.connection': input.name,
    'databaseColumns.table': 'orders',
    'queryDatabase.connection': input.name,
    'queryDatabase.query': 'SELECT 1',
  };
}
