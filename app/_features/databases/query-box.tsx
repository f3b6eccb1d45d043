import { autocompletion } from '@codemirror/autocomplete';
import { MSSQL, MySQL, PLSQL, PostgreSQL, type SQLDialect, sql } from '@codemirror/lang-sql';
import { Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { type ReactNode, useMemo, useRef } from 'react';
import { CodeBox } from '../config-form/expression/code-box';
import { CODE_LOOK } from '../config-form/values/code-field';
import type { Database, DatabaseTable } from './documents';

const DIALECTS: Record<string, SQLDialect> = {
  postgres: PostgreSQL,
  mysql: MySQL,
  sqlserver: MSSQL,
  oracle: PLSQL,
};

interface Props {
  value: string;
  onChange(text: string): void;
  onRun(): void;
  database: Pick<Database, 'type'>;
  tables: DatabaseTable[] | undefined;
}

export function QueryBox({ value, onChange, onRun, database: { type }, tables }: Props): ReactNode {
  const latestRun = useRef(onRun);
  latestRun.current = onRun;
  const extension = useMemo(() => {
    const schema = Object.fromEntries((tables ?? []).map(({ path }) => [path, []]));
    const run = (): boolean => {
      latestRun.current();
      return true;
    };
    return [
      CODE_LOOK,
      sql({ dialect: DIALECTS[type], schema, upperCaseKeywords: true }),
      autocompletion({ icons: false, selectOnOpen: false }),
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run }])),
    ];
  }, [type, tables]);
  return (
    <CodeBox label="Query" lineBreaks="always" placeholder="SELECT …" {...{ value, onChange, extension }} />
  );
}
