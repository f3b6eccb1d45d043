import { connect } from '@/db/database';

/** A new database on the server at `url`, with a user who owns it and no more. Gives the fields of a connection. */
export async function newPostgresDatabase(url: string, password = 'k7#Vq; "x9zW"') {
  const name = `depot_${crypto.randomUUID().slice(0, 8)}`;
  const admin = connect(url, 1);
  await admin.unsafe(`create role ${name} login password '${password}'`);
  await admin.unsafe(`create database ${name} owner ${name}`);
  // Defaults that would shift or garble values if they were trusted.
  await admin.unsafe(`alter database ${name} set timezone = 'Asia/Kolkata'`);
  await admin.unsafe(`alter database ${name} set datestyle = 'German'`);
  await admin.end();
  return {
    host: '127.0.0.1',
    port: Number(new URL(url).port),
    database: name,
    username: name,
    password,
    tls: 'off',
  };
}
