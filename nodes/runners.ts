import type { NodeRunner, RunnerCatalog } from '@/model/node-runner';
import { dataRunners } from './data/runners';
import { httpRunner } from './http/http.runner';
import { logicRunners } from './logic/runners';

const all: NodeRunner[] = [...logicRunners, ...dataRunners, httpRunner];

export const NODE_RUNNERS: RunnerCatalog = new Map(all.map((runner) => [runner.type, runner]));
