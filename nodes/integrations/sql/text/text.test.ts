import fc from 'fast-check';
import { expect, test } from 'vitest';
import { oneNode } from '@/testing/one-node';
import {
  GRAMMARS,
  MYSQL_GRAMMAR,
  ORACLE_GRAMMAR,
  POSTGRES_GRAMMAR,
  SNOWFLAKE_GRAMMAR,
  SQL_SERVER_GRAMMAR,
} from './grammars';
import { readingStatement } from './read-only';
import { QueryFault, scan } from './scanner';
import { splitScript } from './script';

const problems = (query, parameters = {}) =>
  oneNode('sql').problems({ connection: 'ERP', query, parameters });

test.each([
  ['SELECT * FROM t JOIN {{ other }} u', 'choose among names with {{ if }}'],
  ['SELECT * FROM {{ table }}', 'in place of a name'],
  ['SELECT * FROM orders_{{ year }}', 'in place of a name'],
  ['SELECT * FROM t ORDER BY {{ column }}', 'in place of a name'],
  ["SELECT DATE '{{ day }}'", "CAST('…' AS DATE)"],
  ["SELECT now() - INTERVAL '{{ n }} days'", "CAST('…' AS INTERVAL)"],
  ["SELECT 'a", 'never closed'],
  ['SELECT :idd', 'has no parameter for :idd; did you mean "id"?'],
  ['-- nothing', 'has no statement'],
  ['SELECT\n {{ uper(a) }}', 'line 2, column 5'],
])('publishing refuses %s', (query, mend) => {
  expect(problems(query, { id: 1 })).toEqual([expect.stringContaining(mend)]);
});

test.each([
  "SELECT a::text, b[1:n], '12:30' /* :x */ FROM t WHERE c = :id",
  "SELECT 'it\\'s', `a:b` # :x",
  'SELECT EXTRACT(YEAR FROM {{ day }}), SUBSTRING(a FROM {{ n }}) FROM t WHERE b IS DISTINCT FROM {{ b }}',
  'SELECT * FROM {{ if old }}archive{{ else }}orders{{ end }} WHERE a IN ({{ a }}, {{ b }})',
  'CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW BEGIN :new.id := 1; END;',
])('publishing takes %s', (query) => {
  expect(problems(query, { id: 1 })).toEqual([]);
});

test.each([
  [POSTGRES_GRAMMAR, "SELECT E'\\';', '\\'; DO $a$ ; $b$ ; $a$ /* /* ; */ ; */;", 2],
  [MYSQL_GRAMMAR, 'SELECT "\\";", 1--1; CREATE PROCEDURE p() BEGIN SELECT 1; END', 2],
  [SQL_SERVER_GRAMMAR, 'SELECT 1; SELECT 2', 1],
  [
    ORACLE_GRAMMAR,
    "SELECT q'{';}' FROM dual; CREATE TABLE log (event int); DECLARE a int; BEGIN NULL; END;",
    3,
  ],
  [SNOWFLAKE_GRAMMAR, 'BEGIN; SELECT $$;$$ // ;\n; COMMIT', 3],
])('a script is split only at its own semicolons (%#)', (grammar, script, count) => {
  expect(splitScript(script, grammar)).toHaveLength(count);
});

test('scanning loses no character', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\'"`[]$\\/*-:@ \nqe1;🚚') });
  fc.assert(
    fc.property(text, fc.constantFrom(...GRAMMARS), (source, grammar) => {
      try {
        return (
          scan(source, grammar)
            .map((token) => token.text)
            .join('') === source
        );
      } catch (error) {
        return error instanceof QueryFault;
      }
    }),
    { seed: 1, numRuns: 1_000 },
  );
});

test.each([
  [SQL_SERVER_GRAMMAR, 'SELECT 1 COMMIT DELETE FROM t'],
  [SQL_SERVER_GRAMMAR, 'SELECT 1DELETE FROM t'],
  [SQL_SERVER_GRAMMAR, '[purge] select'],
  [SQL_SERVER_GRAMMAR, 'SELECT NEXT VALUE FOR s'],
  [SNOWFLAKE_GRAMMAR, 'SELECT 1 ->> DROP TABLE t'],
  [SNOWFLAKE_GRAMMAR, 'SELECT SYSTEM$ABORT_SESSION(1)'],
  [MYSQL_GRAMMAR, "SELECT 1 INTO OUTFILE 'x'"],
  [POSTGRES_GRAMMAR, 'SELECT "pg_terminate_backend"(1)'],
  [ORACLE_GRAMMAR, 'SELECT s.nextval FROM dual'],
])('the console refuses what a transaction would not undo (%#)', (grammar, query) => {
  expect(() => readingStatement(query, grammar)).toThrow('may only read');
});

test('the console takes such words in quotes, and drops comments, which MySQL may run', () => {
  expect(readingStatement("SELECT [delete] FROM t WHERE a = 'drop';", SQL_SERVER_GRAMMAR).words).toContain(
    'where',
  );
  const { tokens } = readingStatement("SELECT 1/*! INTO OUTFILE 'x' */", MYSQL_GRAMMAR);
  expect(tokens.map(({ text }) => text).join('')).toBe('SELECT 1 ');
});
