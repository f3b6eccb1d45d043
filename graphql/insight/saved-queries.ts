import { type QueryOutcome, runQuery } from '@/domain/insight/dashboards/results';
import {
  createSavedQuery,
  deleteSavedQuery,
  listSavedQueries,
  maySee,
  readUsage,
  requireSavedQuery,
  updateSavedQuery,
  validDefinition,
} from '@/domain/insight/dashboards/saved-queries';
import { jsonOrNull } from '@/graphql/kit/fields';
import type { Json } from '@/lib/json';
import { TIMEOUT_SECONDS, UNITS, type Unit } from '@/model/dashboards/query';
import { builder } from '../kit/builder';
import { time } from '../kit/fields';
import { byId, paged } from '../kit/operations';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';
import { DashboardType, SavedQueryType } from './dashboards';
import { IntervalType } from './statistics';

const NAME = { description: 'No two saved queries have the same.' };
const DEFINITION = {
  type: 'JSON',
  description:
    'Such as `{ source: "runs", measure: "failed", overTime: true }`; see docs/guide/dashboards.md.',
} as const;

SavedQueryType.implement({
  description: 'What tiles show. Reading, running or changing it also needs the tags of its data.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', NAME),
    source: t.string({
      description: '`runs`, `deviceEvents`, `items` or `sql`.',
      resolve: ({ definition }) => definition.source,
    }),
    definition: t.field({
      ...jsonOrNull('Null for a caller who may not see its data.'),
      resolve: ({ definition }, _args, { actor }) =>
        maySee(actor, definition) ? (definition as Json) : null,
    }),
    dashboards: t.field({
      type: [DashboardType],
      description: 'Those that show it.',
      resolve: async ({ id }, _args, { load }) => (await load(readUsage, id)) ?? [],
    }),
    updatedAt: t.expose('updatedAt', time('When it was last changed.')),
  }),
});

const UnitType = builder.enumType('FigureUnit', {
  description: 'A `SHARE` is from 0 to 1.',
  values: enumValues<Unit>(UNITS),
});

const ResultType = builder.objectRef<QueryOutcome>('QueryResult').implement({
  description: "A dashboard query's figures, as a table.",
  fields: (t) => ({
    columns: t.exposeStringList('columns', { description: 'The names of the columns.' }),
    rows: t.expose('rows', {
      type: 'JSON',
      description: "A list of rows, each a list of values in the columns' order.",
    }),
    isCut: t.exposeBoolean('isCut', { description: 'Whether rows or series were left out.' }),
    unit: t.expose('unit', {
      type: UnitType,
      nullable: true,
      description: 'That of its figures. Null for SQL.',
    }),
    interval: t.expose('interval', {
      type: IntervalType,
      nullable: true,
      description: 'For a query over time, how long a row is. Each then begins with its start.',
    }),
  }),
});

const RangeInput = builder.inputType('QueryRange', {
  description: 'It is widened to whole quarters of an hour.',
  fields: (t) => ({
    from: t.field({ type: 'DateTime', required: true, description: 'At this time or later.' }),
    to: t.field({ type: 'DateTime', description: 'Before this time, which is now unless given.' }),
    timeZone: t.string({
      description: 'Whose hours and days are meant, such as `Europe/Berlin`. UTC unless given.',
    }),
  }),
});

builder.queryFields((t) => ({
  savedQueries: t.field({
    ...needs('dashboard:read'),
    ...paged(SavedQueryType, listSavedQueries),
    description: "The organization's saved queries, by name.",
  }),
  savedQueryResult: t.field({
    ...needs('dashboard:read'),
    type: ResultType,
    nullable: true,
    description: `Runs a saved query for at most ${TIMEOUT_SECONDS} s. One that fails is null, and spares the others of its request.`,
    args: { id: t.arg.id({ required: true }), range: t.arg({ type: RangeInput, required: true }) },
    resolve: async (_root, { id, range }, { platform, actor }) =>
      runQuery(platform, actor, (await requireSavedQuery(platform, actor, id)).definition, range),
  }),
  previewQuery: t.field({
    ...needs('dashboard:write'),
    type: ResultType,
    description: 'Runs a query that is not saved.',
    args: {
      definition: t.arg({ ...DEFINITION, required: true }),
      range: t.arg({ type: RangeInput, required: true }),
    },
    resolve: (_root, { definition, range }, { platform, actor }) =>
      runQuery(platform, actor, validDefinition(actor, definition), range),
  }),
}));

builder.mutationFields((t) => ({
  createSavedQuery: t.field({
    ...needs('dashboard:write'),
    type: SavedQueryType,
    description: 'Saves a query for tiles to show.',
    args: {
      name: t.arg.string({ ...NAME, required: true }),
      definition: t.arg({ ...DEFINITION, required: true }),
    },
    resolve: (_root, input, { platform, actor }) => createSavedQuery(platform, actor, input),
  }),
  updateSavedQuery: t.field({
    ...needs('dashboard:write'),
    type: SavedQueryType,
    description: 'Changes a query, on every dashboard that shows it.',
    args: { id: t.arg.id({ required: true }), name: t.arg.string(NAME), definition: t.arg(DEFINITION) },
    resolve: (_root, { id, ...edit }, { platform, actor }) => updateSavedQuery(platform, actor, id, edit),
  }),
  deleteSavedQuery: t.field({
    ...needs('dashboard:write'),
    ...byId(SavedQueryType, deleteSavedQuery),
    description: 'Deletes a query that no dashboard shows.',
  }),
}));
