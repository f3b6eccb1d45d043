import type { NodeRunner, RunnerCatalog } from '@/model/node-runner';
import { logRunner } from './data/log.runner';
import { setRunner } from './data/set.runner';
import { variableRunner } from './data/variable.runner';
import { httpRunner } from './http/http.runner';
import { failRunner } from './logic/fail.runner';
import { ifRunner } from './logic/if.runner';
import { loopRunner, parallelRunner, tryRunner } from './logic/owners.runner';
import { respondRunner } from './logic/respond.runner';
import { waitRunner } from './logic/wait.runner';

const all: NodeRunner[] = [
  ifRunner,
  loopRunner,
  parallelRunner,
  tryRunner,
  failRunner,
  waitRunner,
  respondRunner,
  setRunner,
  variableRunner,
  logRunner,
  httpRunner,
];

export const NODE_RUNNERS: RunnerCatalog = new Map(all.map((runner) => [runner.type, runner]));
