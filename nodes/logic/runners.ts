import type { NodeRunner } from '@/model/node-runner';
import { failRunner } from './fail.runner';
import { ifRunner } from './if.runner';
import { loopRunner, parallelRunner, tryRunner } from './owners.runner';
import { respondRunner } from './respond.runner';
import { waitRunner } from './wait.runner';

export const logicRunners: NodeRunner[] = [
  ifRunner,
  loopRunner,
  parallelRunner,
  tryRunner,
  failRunner,
  waitRunner,
  respondRunner,
];
