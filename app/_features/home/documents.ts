import type { ResultOf } from 'gql.tada';
import { graphql } from '@/app/_api/graphql';

export const STATISTICS = graphql(`
  query Statistics(
    $from: DateTime, $to: DateTime, $processId: ID, $interval: StatisticsInterval!, $timeZone: String,
    $nodes: Int, $ofAll: Boolean!
  ) {
    runStatistics(from: $from, to: $to, processId: $processId) {
      processName
      totals {
        from to total queued running waiting succeeded failed cancelled
        failureRate p50Ms p95Ms promptTokens completionTokens
      }
      periods(interval: $interval, timeZone: $timeZone) {
        from to total queued running waiting succeeded failed cancelled p50Ms p95Ms
      }
      processes(first: 1000, durations: false) @include(if: $ofAll) { processId processName total failed failureRate }
      nodes(first: $nodes) { processId processName node name steps failures meanMs longestMs }
    }
  }
`);

export type Statistics = ResultOf<typeof STATISTICS>['runStatistics'];

export const WAITING_AND_DEAD = graphql(`
  query WaitingAndDead($processId: ID) {
    approvals(status: PENDING, processId: $processId, first: 3) { totalCount nodes { id message runId } }
    processesWithDeadTriggers(processId: $processId) { id name trigger { lastError { message } } }
  }
`);

export const OFFLINE_DEVICES = graphql(`
  query OfflineDevices { devices(online: false, first: 3) { totalCount nodes { id name statusMessage } } }
`);

export const REFRESH_MS = 10_000;
