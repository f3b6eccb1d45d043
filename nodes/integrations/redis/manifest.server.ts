import type { ServerManifest } from '@/model/manifest';
import { redisTester } from './connector';
import { redisRunners } from './runners';

export const serverManifest: ServerManifest = { runners: redisRunners, testers: [redisTester] };
