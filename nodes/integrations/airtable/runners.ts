import type { NodeRunner } from '@/model/node-runner';
import { readRunners } from './reads.runner';
import { writeRunners } from './writes.runner';

export const airtableRunners: NodeRunner[] = [...readRunners, ...writeRunners];
