import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '@/app/_api/graphql';
import { rowsOf } from '@/model/dashboards/grid';
import { RESULT, type Tile } from './documents';
import { Cell, Grid } from './grid';
import { ResultView } from './result-view';
import { rangeNow, type Viewing } from './viewing';

export const RESULTS_KEY = ['dashboard results'];

interface Props {
  tile: Tile;
  viewing: Viewing;
  grip?: ReactNode;
  /** Beside its title. */
  children?: ReactNode;
}

/** Each has a request of its own, so a slow or failing query holds up no other. */
export function TileCard({
  tile: { title, kind, queryId },
  viewing: { range, refreshSeconds },
  grip,
  children,
}: Props): ReactNode {
  const answer = useQuery({
    queryKey: [...RESULTS_KEY, queryId, range],
    queryFn: async () => (await request(RESULT, { id: queryId, range: rangeNow(range) })).savedQueryResult,
    refetchInterval: refreshSeconds * 1_000,
    refetchOnWindowFocus: refreshSeconds > 0,
    retry: false,
  });
  return (
    <section aria-label={title} className="flex h-full flex-col rounded-lg border bg-surface">
      <div className="flex h-10 shrink-0 items-center pr-1 pl-4">
        {grip}
        <h2 title={title} className="min-w-0 flex-1 truncate font-medium text-muted">
          {title}
        </h2>
        {children}
      </div>
      <div className="min-h-0 flex-1 px-4 pb-3">
        <ResultView title={title} kind={kind} answer={answer} />
      </div>
    </section>
  );
}

export function Tiles({
  tiles,
  viewing,
  fills,
}: {
  tiles: Tile[];
  viewing: Viewing;
  fills?: true;
}): ReactNode {
  return (
    <Grid rowsToFit={fills && rowsOf(tiles)}>
      {tiles.map((tile) => (
        <Cell key={`${tile.x} ${tile.y}`} box={tile}>
          <TileCard tile={tile} viewing={viewing} />
        </Cell>
      ))}
    </Grid>
  );
}
