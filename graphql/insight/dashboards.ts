import {
  createDashboard,
  type Dashboard,
  deleteDashboard,
  findDashboard,
  listDashboards,
  updateDashboard,
} from '@/domain/insight/dashboards/dashboards';
import { readSavedQueries, type SavedQuery } from '@/domain/insight/dashboards/saved-queries';
import {
  MAX_TILES,
  RANGES,
  type Range,
  REFRESH_SECONDS,
  TILE_KINDS,
  type Tile,
  type TileKind,
} from '@/model/dashboards/dashboard';
import { COLUMNS, MAX_HEIGHT, MIN_SIZE } from '@/model/dashboards/grid';
import { builder } from '../kit/builder';
import { batchBy } from '../kit/context';
import { linkedOrNull, time } from '../kit/fields';
import { byId, byIdWithInput, paged, withInput } from '../kit/operations';
import { needs } from '../kit/permissions';
import { enumValues } from '../kit/refs';

export const SavedQueryType = builder.objectRef<SavedQuery>('SavedQuery');

const queriesById = batchBy('id', readSavedQueries);

const ABOUT = {
  name: { description: 'No two dashboards have the same.' },
  range: { description: 'The time range that it opens with.' },
  refreshSeconds: { description: `One of ${REFRESH_SECONDS.join(', ')}, where 0 is never.` },
  title: { description: 'Its heading.' },
  kind: { description: "How it shows its query's result." },
  queryId: { description: 'The id of its saved query.' },
  x: { description: `The first of the ${COLUMNS} columns that it covers, from 0.` },
  y: { description: 'Its first row, from 0. Tiles are moved up or down until none overlap or leave a gap.' },
  width: { description: `In columns, at least ${MIN_SIZE}.` },
  height: { description: `In rows, from ${MIN_SIZE} to ${MAX_HEIGHT}.` },
};

const KindType = builder.enumType('TileKind', {
  description: 'One figure, a chart of lines or of bars, or the rows as they are.',
  values: enumValues<TileKind>(TILE_KINDS),
});

const RangeType = builder.enumType('DashboardRange', {
  description: 'The last hour, today, or the last 24 hours, 7 days, 30 days or 90 days.',
  values: enumValues<Range>(RANGES),
});

const TileType = builder.objectRef<Tile>('Tile').implement({
  description: "A saved query's result, at a place on a dashboard.",
  fields: (t) => ({
    title: t.exposeString('title', ABOUT.title),
    kind: t.expose('kind', { type: KindType, ...ABOUT.kind }),
    queryId: t.exposeID('queryId', ABOUT.queryId),
    query: t.field({
      ...linkedOrNull(SavedQueryType, queriesById, 'queryId'),
      description: 'Its saved query. `savedQueryResult` gives the figures.',
    }),
    x: t.exposeInt('x', ABOUT.x),
    y: t.exposeInt('y', ABOUT.y),
    width: t.exposeInt('width', ABOUT.width),
    height: t.exposeInt('height', ABOUT.height),
  }),
});

export const DashboardType = builder.objectRef<Dashboard>('Dashboard').implement({
  description: 'Tiles on a grid.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', ABOUT.name),
    range: t.expose('range', { type: RangeType, ...ABOUT.range }),
    refreshSeconds: t.exposeInt('refreshSeconds', ABOUT.refreshSeconds),
    tiles: t.expose('tiles', { type: [TileType], description: 'In reading order.' }),
    revision: t.exposeInt('revision', { description: 'Counts its changes.' }),
    updatedAt: t.expose('updatedAt', time('When it was last changed.')),
  }),
});

const TileInput = builder.inputType('TileInput', {
  description: `A tile. A dashboard has at most ${MAX_TILES}.`,
  fields: (t) => ({
    title: t.string({ required: true, ...ABOUT.title }),
    kind: t.field({ type: KindType, required: true, ...ABOUT.kind }),
    queryId: t.id({ required: true, ...ABOUT.queryId }),
    x: t.int({ required: true, ...ABOUT.x }),
    y: t.int({ required: true, ...ABOUT.y }),
    width: t.int({ required: true, ...ABOUT.width }),
    height: t.int({ required: true, ...ABOUT.height }),
  }),
});

const CreateInput = builder.inputType('CreateDashboardInput', {
  description: 'Unless told otherwise it is empty, shows a week, and refreshes each minute.',
  fields: (t) => ({
    name: t.string({ required: true, ...ABOUT.name }),
    range: t.field({ type: RangeType, ...ABOUT.range }),
    refreshSeconds: t.int(ABOUT.refreshSeconds),
    tiles: t.field({ type: [TileInput], description: 'Its tiles.' }),
  }),
});

const UpdateInput = builder.inputType('UpdateDashboardInput', {
  description: 'What is left out stays as it is.',
  fields: (t) => ({
    name: t.string(ABOUT.name),
    range: t.field({ type: RangeType, ...ABOUT.range }),
    refreshSeconds: t.int(ABOUT.refreshSeconds),
    tiles: t.field({ type: [TileInput], description: 'All of its tiles.' }),
    revision: t.int({ description: 'If it is no longer at this one, the answer is `CONFLICT`.' }),
  }),
});

builder.queryFields((t) => ({
  dashboards: t.field({
    ...needs('dashboard:read'),
    ...paged(DashboardType, listDashboards),
    description: "The organization's dashboards, by name.",
  }),
  dashboard: t.field({
    ...needs('dashboard:read'),
    ...byId(DashboardType, findDashboard),
    nullable: true,
    description: 'One dashboard.',
  }),
}));

builder.mutationFields((t) => ({
  createDashboard: t.field({
    ...needs('dashboard:write'),
    ...withInput(DashboardType, CreateInput, createDashboard),
    description: 'Adds a dashboard.',
  }),
  updateDashboard: t.field({
    ...needs('dashboard:write'),
    ...byIdWithInput(DashboardType, UpdateInput, updateDashboard),
    description: 'Changes a dashboard.',
  }),
  deleteDashboard: t.field({
    ...needs('dashboard:write'),
    ...byId(DashboardType, deleteDashboard),
    description: 'Deletes a dashboard, and keeps its saved queries.',
  }),
}));
