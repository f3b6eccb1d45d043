import type { ServerManifest } from '@/model/manifest';
import { sqlChoices } from './choices';
import { sqlTesters } from './connections.tester';
import { enrichRunner } from './enrich.runner';
import { insertRunner } from './insert.runner';
import { sqlRunner } from './query.runner';

export const serverManifest: ServerManifest = {
  runners: [sqlRunner, enrichRunner, insertRunner],
  testers: sqlTesters,
  choiceSources: sqlChoices,
};
