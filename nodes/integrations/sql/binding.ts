import { toText } from '@/expression/values/values';
import { type Json, type JsonObject, ownField } from '@/lib/json';
import { isLongId } from '@/lib/long-number';
import { StepError } from '@/model/errors';
import { bound, joined, type Sql } from './dialects/bound-sql';
import type { Dialect } from './dialects/dialect';
import type { FilledQuery } from './fill-query';
import { type Outline, outlineOf, type Setting, type Source } from './text/placeholders';
import { type Statement, splitScript } from './text/script';

export interface BoundStatement {
  statement: Statement;
  sql: Sql;
}

/**
 * Long ids are often kept in text columns, which MySQL would compare with a number by its first 15 digits, and
 * PostgreSQL not at all. As text, the id takes the type of the column that it is matched with.
 */
function matched(value: Json): Json {
  return isLongId(value) ? String(value) : value;
}

function placed(value: Json, setting: Setting, dialect: Dialect): Sql {
  if (setting === 'in' || setting === 'notIn') {
    const operator = setting === 'in' ? 'IN' : 'NOT IN';
    const items = (Array.isArray(value) ? value : [value]).map((item) => [bound(matched(item))]);
    return items.length > 0 ? [` ${operator} (`, ...joined(items), ')'] : [` ${dialect.emptyList(operator)}`];
  }
  if (setting === 'array' && Array.isArray(value) && dialect.hasArrays) return [{ value }];
  const part = bound(setting === 'equality' ? matched(value) : value);
  // The spaces keep a placeholder apart from a word or digit that its author wrote against the braces.
  return [' ', typeof part === 'string' ? part : { ...part, standsAlone: setting === 'nullTest' }, ' '];
}

function filled(
  outline: Outline,
  dialect: Dialect,
  parameters: JsonObject,
  block: (index: number) => Json,
): Sql {
  function valueFrom(source: Source): Json {
    if ('block' in source) return block(source.block);
    if ('parameter' in source) return ownField(parameters, source.parameter) ?? null;
    return source.joined.map((piece) => (typeof piece === 'string' ? piece : toText(block(piece)))).join('');
  }
  return outline.flatMap((part) =>
    typeof part === 'string' ? part : placed(valueFrom(part.source), part.setting, dialect),
  );
}

/** For SQL that is no template, and so has named parameters only. */
export function bindNamed(statement: Statement, dialect: Dialect, parameters: JsonObject): Sql {
  return filled(
    outlineOf(statement, dialect.grammar, Object.keys(parameters)),
    dialect,
    parameters,
    () => null,
  );
}

/** Gives the function that binds a node's query. It reads each text once, however many records it is bound for. */
export function queryBinder(dialect: Dialect): (query: FilledQuery) => BoundStatement[] {
  const { grammar } = dialect;
  const scripts = new Map<string, { statement: Statement; outline: Outline }[]>();
  return ({ text, blocks, parameters }) => {
    const script =
      scripts.get(text) ??
      splitScript(text, grammar).map((statement) => ({
        statement,
        outline: outlineOf(statement, grammar, Object.keys(parameters)),
      }));
    scripts.set(text, script);
    function block(index: number): Json {
      const value = blocks.get(index) ?? null;
      if (value instanceof StepError) throw value;
      return value;
    }
    return script.map(({ statement, outline }) => ({
      statement,
      sql: filled(outline, dialect, parameters, block),
    }));
  };
}
