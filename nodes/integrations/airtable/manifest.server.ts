import type { ServerManifest } from '@/model/manifest';
import { airtableChoices } from './choices';
import { airtableTesters } from './connections.tester';
import { readRunners } from './reads.runner';
import { writeRunners } from './writes.runner';

export const serverManifest: ServerManifest = {
  runners: [...readRunners, ...writeRunners],
  testers: airtableTesters,
  choiceSources: airtableChoices,
};
