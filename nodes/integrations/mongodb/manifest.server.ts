import type { ServerManifest } from '@/model/manifest';
import { mongodbTester } from './connector';
import { mongodbRunners } from './runners';

export const serverManifest: ServerManifest = { runners: mongodbRunners, testers: [mongodbTester] };
