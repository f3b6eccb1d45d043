import type { ReactNode } from 'react';
import { STATUSES, type Status } from '@/app/_ui/status';
import type { RunStatus } from '@/model/run';
import type { Statistics } from './documents';
import { atLeastAsSlow, duration, type LinkToRuns, MaybeLink, percent } from './parts';

interface TileProps {
  name: string;
  value: string;
  href: string | undefined;
  children: ReactNode;
}

function Tile({ name, value, href, children }: TileProps): ReactNode {
  return (
    <section aria-label={name} className="rounded-lg border px-4 py-3 max-lg:first:col-span-2">
      <h2 className="text-muted">{name}</h2>
      <MaybeLink href={href} className="font-semibold text-title tabular-nums">
        {value}
      </MaybeLink>
      <p className="flex flex-wrap gap-x-2 text-muted text-small">{children}</p>
    </section>
  );
}

const UNDER_WAY_FIRST: RunStatus[] = ['running', 'queued', 'waiting', 'succeeded', 'cancelled'];

export function Totals({ totals, linkTo }: { totals: Statistics['totals']; linkTo: LinkToRuns }): ReactNode {
  const { total, failed, failureRate, p50Ms, p95Ms, promptTokens, completionTokens } = totals;
  return (
    <div className="grid grid-cols-2 gap-3 lg:grid-cols-5">
      <Tile name="Runs" value={total.toLocaleString()} href={linkTo()}>
        {UNDER_WAY_FIRST.filter((key) => totals[key] > 0).map((key) => {
          const status = key.toUpperCase() as Status;
          return (
            <MaybeLink key={key} href={linkTo({ status })}>
              {totals[key].toLocaleString()} {STATUSES[status].word.toLowerCase()}
            </MaybeLink>
          );
        })}
      </Tile>
      <Tile name="Failure rate" value={percent(failureRate)} href={linkTo({ status: 'FAILED' })}>
        {failed.toLocaleString()} failed
      </Tile>
      <Tile name="Duration, p50" value={duration(p50Ms)} href={linkTo(atLeastAsSlow(p50Ms))}>
        Half took longer
      </Tile>
      <Tile name="Duration, p95" value={duration(p95Ms)} href={linkTo(atLeastAsSlow(p95Ms))}>
        One in twenty took longer
      </Tile>
      <Tile
        name="Model tokens"
        value={(promptTokens + completionTokens).toLocaleString()}
        href={linkTo({ usedModel: 'true' })}
      >
        {promptTokens.toLocaleString()} read, {completionTokens.toLocaleString()} written
      </Tile>
    </div>
  );
}
