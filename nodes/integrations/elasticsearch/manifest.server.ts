import type { ServerManifest } from '@/model/manifest';
import { elasticsearchTester } from './connector';
import { elasticsearchRunners } from './runners';

export const serverManifest: ServerManifest = {
  runners: elasticsearchRunners,
  testers: [elasticsearchTester],
};
