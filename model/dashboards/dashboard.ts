import { z } from 'zod';
import { displayName } from '../process-file';
import { type Box, COLUMNS, MAX_HEIGHT, MIN_SIZE } from './grid';

export const TILE_KINDS = ['number', 'line', 'bar', 'table'] as const;
export type TileKind = (typeof TILE_KINDS)[number];

export const MAX_TILES = 40;
export const RANGES = ['hour', 'today', 'day', 'week', 'month', 'quarter'] as const;
export type Range = (typeof RANGES)[number];
export const REFRESH_SECONDS = [0, 5, 30, 60, 300, 900] as const;

export interface Tile extends Box {
  title: string;
  kind: TileKind;
  queryId: string;
}

export const tileShape: z.ZodType<Tile> = z
  .object({
    title: displayName(),
    kind: z.enum(TILE_KINDS),
    queryId: z.string().toLowerCase(),
    x: z.int().min(0),
    y: z.int().min(0),
    width: z.int().min(MIN_SIZE),
    height: z.int().min(MIN_SIZE).max(MAX_HEIGHT),
  })
  .refine(({ x, width }) => x + width <= COLUMNS, `must end within the grid's ${COLUMNS} columns`);
