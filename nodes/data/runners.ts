import type { NodeRunner } from '@/model/node-runner';
import { logRunner } from './log.runner';
import { setRunner } from './set.runner';
import { variableRunner } from './variable.runner';

export const dataRunners: NodeRunner[] = [setRunner, variableRunner, logRunner];
