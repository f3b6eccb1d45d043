import type { NodeRunner } from '@/model/node-runner';
import { enrichRunner } from './enrich.runner';
import { insertRunner } from './insert.runner';
import { sqlRunner } from './query.runner';

export const sqlRunners: NodeRunner[] = [sqlRunner, enrichRunner, insertRunner];
