import { describe, expect, inject, test } from 'vitest';
import { Cancellation } from '@/engine/flow/cancellation';
import { LongNumber } from '@/lib/long-number';
import { givenConnection } from '@/testing/given-connection';
import { single } from '@/testing/graph';
import { startLossyRelay } from '@/testing/lossy-relay';
import { runFile } from '@/testing/memory';
import { cellsSuite } from '@/testing/sql/cells-suite';
import { AWKWARD, onDatabase } from '@/testing/sql/harness';
import { startMariaDb } from '@/testing/sql/mariadb';
import { newPostgresDatabase } from '@/testing/sql/postgres';
import { sqlSuite } from '@/testing/sql/suite';
import { withDatabase } from './database';

const postgresFields = await newPostgresDatabase(inject('servers').postgresUrl);
const { fields: mariaDbFields } = await startMariaDb();

const SERVERS = [
  {
    type: 'postgres',
    fields: postgresFields,
    session: 'SELECT pg_backend_pid()',
    sleep: 'SELECT pg_sleep(600)',
    sleepers:
      "SELECT pid AS id FROM pg_stat_activity WHERE query LIKE 'SELECT pg_sleep%' AND usename = current_user",
    kill: (id) => `SELECT pg_terminate_backend(${id})`,
    endless: 'SELECT generate_series(1, 1e12::bigint)',
    remember: "SELECT set_config('depot.mark', 'left', false)",
    recall: "SELECT NULLIF(current_setting('depot.mark', true), '')",
    writer:
      'CREATE FUNCTION note() RETURNS int AS $$ BEGIN INSERT INTO notes VALUES (1); RETURN 1; END $$ LANGUAGE plpgsql',
  },
  {
    type: 'mysql',
    fields: mariaDbFields,
    session: 'SELECT CONNECTION_ID()',
    // Unlike SLEEP, this does not look whether its client is still there.
    sleep: 'SELECT BENCHMARK(1e12, 1)',
    sleepers: "SELECT id FROM information_schema.processlist WHERE info LIKE 'SELECT BENCHMARK%'",
    kill: (id) => `KILL ${id}`,
    endless: 'SELECT seq FROM seq_1_to_1000000000000',
    remember: "SELECT @mark := 'left'",
    recall: 'SELECT @mark',
    writer: 'CREATE FUNCTION note() RETURNS int BEGIN INSERT INTO notes VALUES (1); RETURN 1; END',
  },
];

describe.each(SERVERS)('$type', ({ type, fields, ...sql }) => {
  const db = onDatabase(type, fields);
  const shut = onDatabase(type, fields, { allow: '' });
  describe('as any database', () => sqlSuite(type, db));
  describe('cells', () => cellsSuite(type, db));

  test('a wrong password, and an address that is not allowed, are final', async () => {
    const refusal = {
      code: 'CONNECTION',
      message: expect.stringMatching(/^Could not sign in/),
      options: { retryable: false },
    };
    await expect(db.test({ password: 'wrong' })).rejects.toMatchObject(refusal);
    await expect(shut.test()).rejects.toMatchObject({ code: 'BLOCKED' });
  });

  test('steps share a session, and find nothing of each other in it', async () => {
    const session = await db.value(sql.session);
    expect(await db.value(sql.remember)).toBe('left');
    expect([await db.value(sql.recall), await db.value(sql.session)]).toEqual([null, session]);

    await db.rows('CREATE TEMPORARY TABLE scratch (id int)');
    expect((await db.failure('SELECT * FROM scratch')).message).toMatch(/exist/);
  });

  test('a transaction that one step leaves open does not swallow the next', async () => {
    await db.rows('CREATE TABLE kept (id int)');
    await db.rows('BEGIN');
    await db.rows('INSERT INTO kept VALUES (1)');
    await db.rows('ROLLBACK');
    await db.rows('BEGIN; INSERT INTO kept VALUES (2); COMMIT;');
    expect(await db.value('SELECT COUNT(*) FROM kept')).toBe(2);
  });

  test('cancelling a run stops its statement on the server', async () => {
    const cancellation = new Cancellation();
    const running = db.run('sql', { query: sql.sleep }, {}, { cancellation });
    await expect.poll(() => db.rows(sql.sleepers)).toHaveLength(1);
    cancellation.cancel();
    expect((await running).status).toBe('cancelled');
    await expect.poll(() => db.rows(sql.sleepers)).toEqual([]);
  });

  test('a session that the server ends is worth a retry, unless it may have written', async () => {
    const failing = withDatabase(await db.access(), (database) => database.run([sql.sleep])).catch(
      (error) => error,
    );
    await expect.poll(() => db.rows(sql.sleepers)).toHaveLength(1);
    await db.rows(sql.kill(await db.value(sql.sleepers)));
    expect((await failing).options.retryable).toBe(true);
    expect(await db.value('SELECT 1')).toBe(1);

    await expect.poll(() => db.rows(sql.sleepers)).toEqual([]);
    const step = db.failure(sql.sleep);
    await expect.poll(() => db.rows(sql.sleepers)).toHaveLength(1);
    await db.rows(sql.kill(await db.value(sql.sleepers)));
    expect((await step).code).toBe('OUTCOME_UNKNOWN');
  });

  const beforeCommit = type === 'mysql' ? ['OUTCOME_UNKNOWN', 'MyISAM'] : [];
  test.for([
    ['sql', { query: 'INSERT INTO once VALUES ({{ sku }})' }, /crate/, 'OUTCOME_UNKNOWN'],
    ['sql', { query: 'INSERT INTO once VALUES ({{ sku }}); SELECT 1' }, /COMMIT/, 'OUTCOME_UNKNOWN'],
    ['sql', { query: 'INSERT INTO once VALUES ({{ sku }}); SELECT 1' }, /crate/, ...beforeCommit],
    ['sql.insert', { table: 'once' }, /COMMIT/, 'OUTCOME_UNKNOWN'],
    ['sql.insert', { table: 'once' }, /crate/, ...beforeCommit],
  ])(
    '%s %j that loses the answer to %s writes once, and ends as %s',
    async ([node, config, at, code, engine]) => {
      await db.rows('DROP TABLE IF EXISTS once');
      await db.rows(`CREATE TABLE once (sku text) ${engine ? `ENGINE = ${engine}` : ''}`);
      const port = await startLossyRelay(fields.port, at);
      const services = givenConnection(type, { ...fields, port, tls: 'off' });
      const file = single(node, { connection: 'It', ...config }, { retry: {} });
      const { error, steps } = await runFile(file, { sku: 'crate' }, { services });
      expect([error?.code, steps.it.attempts]).toEqual([code, code ? 1 : 2]);
      expect(await db.value('SELECT COUNT(*) FROM once')).toBe(1);
    },
  );

  test('too many rows, and one huge value, are refused while they arrive', async () => {
    expect((await db.failure(sql.endless)).message).toContain('more than 100,000 rows');
    expect((await db.failure("SELECT REPEAT('x', 40000000)")).message).toContain('larger than the limit');
    expect(await db.read(sql.endless, {}, 2)).toMatchObject({ rows: [[1], [2]], isCut: true });
  });

  test('the console cannot write through a function', async () => {
    await db.rows(`CREATE TABLE notes (id int); ${sql.writer}`);
    await expect(db.read('SELECT note()')).rejects.toThrow(/read.only/i);
    expect([await db.value('SELECT note()'), await db.value('SELECT COUNT(*) FROM notes')]).toEqual([1, 1]);
  });

  test('values keep their type with no column to go by', async () => {
    const input = { whole: 5, part: 0.1, text: '00123', none: null };
    const query =
      'SELECT {{ whole }} AS whole, {{ part }} AS part, {{ text }} AS text, {{ none }} AS none LIMIT {{ whole }}';
    expect(await db.rows(query, input)).toEqual([input]);
  });

  test('documents, instants and odd names are kept', async () => {
    const [name, zoned] =
      type === 'mysql' ? ['`a "b`` c.d`', 'timestamp(3) NULL'] : ['"a ""b` c.d"', 'timestamptz'];
    await db.rows(`CREATE TABLE ${name} (id int PRIMARY KEY, ${name} json, at ${zoned}, ratio float4)`);
    const table = 'a "b` c.d';
    const record = {
      id: 1,
      [table]: { note: AWKWARD, list: [1, null] },
      at: '2026-03-01T08:00:00.12Z',
      ratio: 0.1,
    };
    await db.output('sql.insert', { table, onConflict: 'update' }, record);
    // MySQL gives a TIMESTAMP on the server's clock.
    const stored = { ...record, ...(type === 'mysql' && { at: '2026-03-01T09:00:00.12+01:00' }) };
    expect(await db.rows(`SELECT * FROM ${name}`)).toEqual([stored]);
    const query = `SELECT * FROM ${name} WHERE id <= {{ id }}`;
    expect(
      (await db.output('sql.enrich', { query, into: 'row' }, [{ id: 1 }, { id: 2 }])).map(({ row }) => row),
    ).toEqual([stored, stored]);
  });
});

describe('PostgreSQL alone', () => {
  const db = onDatabase('postgres', postgresFields);

  test('casts, arrays, slices and dollar quotes are not parameters', async () => {
    const query = `SELECT {{ list }}::bigint[] AS list, ('{a,b}'::text[])[1:2] AS slice, $x$ :no; ' $x$ AS body,
      2::bigint = ANY({{ list }}) AS found, {{ list }}::jsonb ? 'x' AS has, 'NaN'::float8 AS nan, {{ 1 }} + {{ 2 }} AS sum`;
    expect(await db.rows(query, { list: [2, '9007199254740993'] })).toEqual([
      {
        list: [2, '9007199254740993'],
        slice: ['a', 'b'],
        body: " :no; ' ",
        found: true,
        has: false,
        nan: 'NaN',
        sum: 3,
      },
    ]);
  });

  test('arrays of enums, domains and any other type are lists, and their items are read as cells are', async () => {
    const [id, day] = [new LongNumber('1234567890123456789'), '2027-03-05'];
    const make = `CREATE TYPE job_state AS ENUM ('new', 'done'); CREATE DOMAIN day AS date; CREATE DOMAIN days AS day[];
      CREATE TABLE jobs (states job_state[], due day, days days, ids bigint[], docs jsonb[], hosts inet[], scans bytea[], fee money)`;
    const same = {
      states: ['new', 'done'],
      ids: [[id.text], [null]],
      docs: [{ id }, [1]],
      hosts: ['10.0.0.1'],
      scans: ['AAH+'],
    };
    // In this session, the type is newer than what it knows of the database.
    expect(await db.value(`${make}; SELECT '{new}'::job_state[]`)).toEqual(['new']);
    await db.output(
      'sql.insert',
      { table: 'jobs' },
      { ...same, due: '05.03.2027', days: '["05.03.2027"]', fee: '1,5' },
    );
    expect(
      await db.rows('SELECT states, ids, docs, hosts, scans, due, days, fee::numeric FROM jobs'),
    ).toEqual([{ ...same, due: day, days: [day], fee: 1.5 }]);
    expect(await db.value('SELECT {{ [id] }}::numeric[]', { id })).toEqual([id.text]);
    const { error } = await db.run('sql.insert', { table: 'jobs' }, [
      { days: [day, day] },
      { days: ['soon'] },
    ]);
    expect(error.message).toContain('(row 2), column "days": "soon" is not a date.');
  });

  test('a value alone is a list of one, as a form sends one ticked box', async () => {
    await db.rows('CREATE TABLE ticks (n int, flags text[], days date[], doors int[])');
    await db.output('sql.insert', { table: 'ticks' }, [
      { n: 1, flags: 'keep cold', days: '05.03.2027', doors: 3 },
      { n: 2, flags: '{rush,cold}', days: '', doors: ['3', '4'] },
    ]);
    expect(await db.rows('SELECT flags, days, doors FROM ticks ORDER BY n')).toEqual([
      { flags: ['keep cold'], days: ['2027-03-05'], doors: [3] },
      { flags: ['rush', 'cold'], days: null, doors: [3, 4] },
    ]);
    const { error } = await db.run('sql.insert', { table: 'ticks' }, { flags: 'rush, cold' });
    expect(error.message).toContain('column "flags": "rush, cold" could be one item or several.');
  });

  test('a time or an interval that the server would misread is refused', async () => {
    await db.rows('CREATE TABLE shifts (starts time, zoned timetz, lasts interval)');
    const fault = async (row) => (await db.run('sql.insert', { table: 'shifts' }, row)).error.message;
    expect(await fault({ starts: '14:30+02:00' })).toContain('column "starts": "14:30+02:00" has an offset');
    expect(await fault({ lasts: '1,5 hours' })).toContain('column "lasts": "1,5 hours" has a comma');
    await db.output(
      'sql.insert',
      { table: 'shifts' },
      { starts: '14:30+00:00', zoned: '14:30+02:00', lasts: '1 day, 1.5 hours' },
    );
    expect(await db.rows('SELECT starts, zoned::text, lasts::text FROM shifts')).toEqual([
      { starts: '14:30:00', zoned: '14:30:00+02', lasts: '1 day 01:30:00' },
    ]);
  });

  test('a parameter is read as a date only where the server wants one', async () => {
    const query = `SET LOCAL DateStyle = 'ISO, MDY'; SELECT {{ due }}::date AS day, {{ due }} AS text,
      DATE '2027-03-05' = ANY({{ [due] }}) AS found`;
    expect(await db.rows(query, { due: '05.03.2027' })).toEqual([
      { day: '2027-03-05', text: '05.03.2027', found: true },
    ]);
    expect((await db.failure(query, { due: '05/03/2027' })).message).toContain(
      'could be 2027-03-05 or 2027-05-03',
    );
  });

  test("the server's own special values go in as they come out", async () => {
    const row = { ratio: 'NaN', ends: 'infinity' };
    await db.rows('CREATE TABLE specials (ratio float8, ends timestamptz)');
    await db.output('sql.insert', { table: 'specials' }, row);
    expect(await db.rows('SELECT * FROM specials')).toEqual([row]);
  });

  test('says how to mend a value without a type, and a server without TLS', async () => {
    expect((await db.failure("SELECT concat({{ 'a' }})")).message).toContain('::text');
    await expect(db.test({ tls: 'verify' })).rejects.toThrow('offers no TLS');
  });
});

describe('MariaDB alone', () => {
  const db = onDatabase('mysql', mariaDbFields);

  test("a certificate is checked against its authority and the host's name, unless that is turned off", async () => {
    await expect(db.test({ caCertificate: null })).rejects.toThrow(/not trusted: self-signed/);
    await expect(db.test({ host: 'localhost' })).rejects.toThrow(/not trusted: Hostname/);
    expect(await db.test({ caCertificate: null, tls: 'encrypt' })).toContain('MariaDB');
  });

  test('a TIMESTAMP comes back as the instant that it is, on either side of a change of clocks, and goes in again', async () => {
    const times = ['2026-03-29T01:59:59+01:00', '2026-03-29T03:00:00+02:00', '2026-10-25T03:00:00+01:00'];
    await db.rows('CREATE TABLE stamps (id int, at timestamp NULL)');
    await db.output(
      'sql.insert',
      { table: 'stamps' },
      times.map((at, id) => ({ id, at })),
    );
    const copy = "SET sql_mode = 'STRICT_ALL_TABLES'; INSERT INTO stamps VALUES (3, {{ at }})";
    await db.rows(copy, { at: '2026-07-01T09:00:00+02:00' });
    const read = 'SELECT at FROM stamps ORDER BY id';
    expect((await db.rows(read)).map(({ at }) => at)).toEqual([...times, '2026-07-01T09:00:00+02:00']);
    expect(await db.value(`SET time_zone = '+00:00'; ${read}`)).toBe('2026-03-29T00:59:59');
  });

  test('a parameter that the server cannot read as a date does not just match nothing', async () => {
    await db.rows(
      "CREATE TABLE days (due date, code text); INSERT INTO days VALUES ('2027-03-05', '05.03.2027')",
    );
    const input = { due: '05.03.2027' };
    expect((await db.failure('SELECT * FROM days WHERE due = {{ due }}', input)).message).toContain(
      'parseDate',
    );
    for (const condition of ['code = {{ due }}', 'due = {{ parseDate(due) }}'])
      expect(await db.rows(`SELECT due FROM days WHERE ${condition}`, input)).toEqual([
        { due: '2027-03-05' },
      ]);
  });

  test("a time is not compared without its offset, unless that is the server's own", async () => {
    await db.rows(
      "CREATE TABLE scans (at timestamp, note text); INSERT INTO scans VALUES ('2027-03-05 10:00', '2027-03-05T09:30:00Z')",
    );
    const input = { at: '2027-03-05T09:30:00Z' };
    for (const query of ['SELECT * FROM scans WHERE at < {{ at }}', 'DELETE FROM scans WHERE at > {{ at }}'])
      expect((await db.failure(query, input)).message).toContain('would ignore the offset');
    const count = (condition, given) => db.value(`SELECT COUNT(*) FROM scans WHERE ${condition}`, given);
    expect(await count('note = {{ at }}', input)).toBe(1);
    expect(await count('at < {{ at }}', { at: '2027-03-05T10:30:00+01:00' })).toBe(1);
    expect(await count('at < {{ formatDate(at, "YYYY-MM-DD HH:mm:ss", "Europe/Berlin") }}', input)).toBe(1);
  });

  test('no row is tried again in a table that cannot roll back', async () => {
    await db.rows('CREATE TABLE old (note varchar(2)) ENGINE = MyISAM');
    const { error } = await db.run('sql.insert', { table: 'old' }, [{ note: 'a' }, { note: 'long' }]);
    expect(error.message).toMatch(/one of rows 1 to 2: .* column 'note' at row 2/);
    expect(await db.rows('SELECT * FROM old')).toEqual([{ note: 'a' }]);
  });

  describe('with a trigger that writes to a table that cannot roll back', () => {
    async function audited(table, then = '') {
      await db.rows(`CREATE TABLE ${table} (note varchar(2), at timestamp NULL)`);
      await db.rows(`CREATE TABLE ${table}_log (note text) ENGINE = MyISAM`);
      await db.rows(
        `CREATE TRIGGER ${table} AFTER INSERT ON ${table} FOR EACH ROW BEGIN INSERT INTO ${table}_log VALUES (NEW.note); ${then} END`,
      );
      return () => db.value(`SELECT GROUP_CONCAT(note) FROM ${table}_log`);
    }

    test('a refused row is not searched for', async () => {
      const logged = await audited('searched');
      const rows = ['a', 'b', 'long', 'c'].map((note) => ({ note }));
      const { error } = await db.run('sql.insert', { table: 'searched' }, rows);
      expect(error.message).toMatch(/one of rows 1 to 4: .* at row 3.* is still there/);
      expect(await logged()).toBe('a,b');
    });

    test.for([
      ['listed', 'sql.insert', { table: 'listed' }],
      ['lone', 'sql', { query: 'INSERT INTO lone (note) VALUES ({{ note }})' }],
      ['script', 'sql', { query: 'INSERT INTO script (note) VALUES ({{ note }}); SELECT 1' }],
    ])('a refusal that would pass is not retried (%s)', async ([table, node, config]) => {
      const logged = await audited(table, "SIGNAL SQLSTATE '40001' SET MYSQL_ERRNO = 1213;");
      const file = single(node, { connection: 'It', ...config }, { retry: {} });
      const { error, steps } = await db.runGraph(file, { note: 'a' });
      expect([error.code, steps.it.attempts, await logged()]).toEqual(['SQL', 1, 'a']);
    });

    test.for(['STRICT_ALL_TABLES', 'STRICT_TRANS_TABLES'])(
      'a statement is not sent again for the offset of a later row (%s)',
      async (mode) => {
        const logged = await audited(mode);
        const query = `SET sql_mode = '${mode}'; INSERT INTO ${mode} VALUES ('a', NULL), ('b', {{ at }})`;
        await db.run('sql', { query }, { at: '2026-07-01T09:00:00+02:00' });
        expect(await logged()).toMatch(/^a(,b)?$/);
      },
    );
  });

  test("a statement cannot read Millrace's files", async () => {
    await db.rows('CREATE TABLE loaded (line text)');
    expect(
      await db.failure(`LOAD DATA LOCAL INFILE '${import.meta.filename}' INTO TABLE loaded`),
    ).toMatchObject({ code: 'SQL' });
  });
});

// docs/guide/databases.md says how to run these.
for (const type of ['sqlserver', 'oracle', 'snowflake']) {
  const given = process.env[`MILLRACE_TEST_${type.toUpperCase()}`];
  if (given)
    describe(type, () =>
      sqlSuite(type, onDatabase(type, JSON.parse(given), { allow: process.env.MILLRACE_ALLOW_HOSTS })),
    );
}
