import type { ConnectionChoiceSource } from '@/model/choices';
import type { ConnectionTester } from '@/model/connection-type';
import type { RunnerCatalog } from '@/model/node-runner';
import { SERVER_MANIFESTS } from './generated/manifests.server';

export const NODE_RUNNERS: RunnerCatalog = new Map(
  SERVER_MANIFESTS.flatMap(({ runners }) => runners).map((runner) => [runner.type, runner]),
);

export const CONNECTION_TESTERS: ReadonlyMap<string, ConnectionTester> = new Map(
  SERVER_MANIFESTS.flatMap(({ testers = [] }) => testers).map((tester) => [tester.type, tester]),
);

export const CONNECTION_CHOICE_SOURCES: ConnectionChoiceSource[] = SERVER_MANIFESTS.flatMap(
  ({ choiceSources = [] }) => choiceSources,
);
