import { promisify } from 'node:util';
import type { Request } from 'tedious';
import { rethrowAfter, unlessAborted } from '@/lib/abort';
import { isNumeric } from '@/lib/long-number';
import type { Endpoint } from '@/model/network';
import { plainDecimal } from '@/nodes/kit/plain-decimal';
import type { Parameter } from './bound-sql';
import type { ServerFields } from './connections';
import type { Session, SessionContext } from './dialect';
import { type Ask, withIsoDates } from './sqlserver.dates';
import { keepDecimalsExact, readValue } from './sqlserver.values';

export async function connectToSqlServer({
  fields,
  network,
  signal,
  received,
}: SessionContext<ServerFields>): Promise<Session> {
  const tedious = await import('tedious');
  const { TYPES } = tedious;
  keepDecimalsExact();
  const { host, port, database, username, password, tls, caCertificate } = fields;
  const [, domain, account] = /^(.+)\\(.+)$/.exec(username) ?? [];
  // The driver also comes here for each address to which a gateway or a replica routes it.
  const connector = async (endpoint?: Endpoint) => {
    const socket = await network.dial(endpoint ?? { host, port }, signal);
    return socket.pause().on('data', (chunk: Buffer) => received(chunk.length));
  };
  const connection = new tedious.Connection({
    server: host,
    authentication:
      domain && account
        ? { type: 'ntlm', options: { domain, userName: account, password: password ?? '' } }
        : { type: 'default', options: { userName: username, password } },
    options: {
      port,
      database,
      connector,
      appName: 'Millrace',
      encrypt: tls !== 'off',
      trustServerCertificate: tls !== 'verify',
      cryptoCredentialsDetails: { ca: caCertificate },
      abortTransactionOnError: true,
      lowerCaseGuids: true,
      useUTC: true,
      // The step has its own timeout and retries.
      requestTimeout: 0,
      maxRetriesOnTransientErrors: 0,
    },
  });
  let isAlive = true;
  const lost = (): void => {
    isAlive = false;
  };
  connection.on('error', lost).on('end', lost);
  await unlessAborted(promisify(connection.connect.bind(connection))(), signal).catch(
    rethrowAfter(() => connection.close()),
  );

  let inFlight: Promise<unknown> = Promise.resolve();
  function send(text: string, start: (request: Request) => void): Promise<number> {
    const sent = new Promise<number>((resolve, reject) =>
      start(new tedious.Request(text, (error, count) => (error ? reject(error) : resolve(count ?? 0)))),
    );
    inFlight = sent.catch(() => {});
    return sent;
  }
  // A transaction cannot begin or end inside a statement that has parameters.
  const batch = (text: string): Promise<number> => send(text, (request) => connection.execSqlBatch(request));

  function typed(value: Parameter): [type: (typeof TYPES)['Bit'], sent: unknown] {
    if (typeof value === 'boolean') return [TYPES.Bit, value];
    if (value instanceof Uint8Array) return [TYPES.VarBinary, Buffer.from(value)];
    if (!isNumeric(value)) return [TYPES.NVarChar, value];
    if (!Number.isSafeInteger(value)) return [TYPES.NVarChar, plainDecimal(value)];
    return [Math.abs(Number(value)) < 2 ** 31 ? TYPES.Int : TYPES.BigInt, value];
  }
  const typeOf = (value: Parameter): string => typed(value)[0].name.replace(/^N?Var.*/, '$&(max)');

  const execute: Session['run'] = (text, values, sink) =>
    send(text, (request) => {
      for (const [index, value] of values.entries()) request.addParameter(`_${index + 1}`, ...typed(value));
      request.on('columnMetadata', (columns) =>
        sink.columns(Object.values(columns).map(({ colName }) => colName)),
      );
      request.on('row', (cells) => sink.row(cells.map(readValue)));
      connection.execSql(request);
    });

  const ask: Ask = async (text, values) => {
    const rows: Awaited<ReturnType<Ask>> = [];
    let names: string[] = [];
    await execute(text, values, {
      columns(given) {
        names = given;
      },
      row: (cells) => void rows.push(Object.fromEntries(names.map((name, at) => [name, cells[at] ?? null]))),
    });
    return rows;
  };

  return {
    run: async (text, values, sink) => execute(text, await withIsoDates(text, values, typeOf, ask), sink),
    begin: () => batch('BEGIN TRANSACTION'),
    end: (outcome) => batch(outcome === 'COMMIT' ? outcome : 'IF @@TRANCOUNT > 0 ROLLBACK'),
    reset: () => promisify(connection.reset.bind(connection))(),
    isAlive: () => isAlive,
    cancel() {
      connection.cancel();
      return inFlight;
    },
    close: () => connection.close(),
  };
}
