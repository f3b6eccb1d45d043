import type { ResultOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Figures } from '@/app/_ui/figures';
import { Empty, Loaded } from '@/app/_ui/states';
import { Time } from '@/app/_ui/time';
import { REFRESH_MS } from '../documents';

const METRICS = graphql(`
  query ReaderMetrics($deviceId: ID!) {
    readerMetrics(deviceId: $deviceId) {
      since connections reads readsPerSecond tagsInLastMinute filteredReads boxesPassed boxesFailed
      antennas { antenna reads averageRssi } outputs { pin mode state pulseMs }
    }
  }
`);

type Metrics = NonNullable<ResultOf<typeof METRICS>['readerMetrics']>;

const MODES = { STATIC: 'Static', PULSE: 'Pulse', NETWORK: 'Network' };

function Lamp({ isLit }: { isLit: boolean }): ReactNode {
  return (
    <span className="flex items-center gap-2">
      <span className={`size-2.5 rounded-full ${isLit ? 'bg-good' : 'border border-line-strong'}`} />
      {isLit ? 'High' : 'Low'}
    </span>
  );
}

function Grid({
  title,
  heads,
  rows,
}: {
  title: string;
  heads: string[];
  rows: [key: string, ...ReactNode[]][];
}): ReactNode {
  return (
    <table className="w-full table-fixed self-start text-left tabular-nums">
      <caption className="text-left font-semibold">{title}</caption>
      <thead>
        <tr className="h-9 border-b text-muted text-small">
          {heads.map((head) => (
            <th key={head} className="font-medium">
              {head}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells) => (
          <tr key={cells[0]} className="h-9 border-b">
            {heads.map((head, at) => (
              <td key={head}>{cells[at]}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Readings(metrics: Metrics): ReactNode {
  const { boxesPassed, boxesFailed, filteredReads } = metrics;
  return (
    <div className="space-y-6 p-4 md:px-6">
      <Figures
        figures={{
          'Reads a second': metrics.readsPerSecond,
          'Tags in the last minute': metrics.tagsInLastMinute,
          Reads: metrics.reads,
          ...(filteredReads > 0 && { 'Repeats dropped': filteredReads }),
          ...(boxesPassed + boxesFailed > 0 && { 'Boxes passed': boxesPassed, 'Boxes failed': boxesFailed }),
          Connections: metrics.connections,
        }}
      />
      <div className="grid gap-x-10 gap-y-6 lg:grid-cols-2">
        <Grid
          title="Antennas that have read"
          heads={['Antenna', 'Reads', 'Average signal']}
          rows={metrics.antennas.map(({ antenna, reads, averageRssi }) => [
            String(antenna),
            reads.toLocaleString(),
            averageRssi === null ? 'Not reported' : `${averageRssi.toFixed(1)} dBm`,
          ])}
        />
        <Grid
          title="Outputs"
          heads={['Output', 'Mode', 'State']}
          rows={metrics.outputs.map(({ pin, mode, state, pulseMs }) => [
            String(pin),
            `${MODES[mode]}${pulseMs ? `, ${pulseMs.toLocaleString()} ms` : ''}`,
            state === null ? 'Not reported' : <Lamp key="state" isLit={state} />,
          ])}
        />
      </div>
      <p className="text-muted">
        Counting began <Time at={metrics.since} />, when its bridge took it on. Outputs are set on the Actions
        tab.
      </p>
    </div>
  );
}

export function MetricsTab({ deviceId }: { deviceId: string }): ReactNode {
  const query = useRequest(
    ['readerMetrics', deviceId],
    METRICS,
    { deviceId },
    { refetchInterval: REFRESH_MS },
  );
  return (
    <Loaded query={query}>
      {({ readerMetrics }) =>
        readerMetrics ? (
          <Readings {...readerMetrics} />
        ) : (
          <Empty title="No metrics just now">They show while the reader is online.</Empty>
        )
      }
    </Loaded>
  );
}
