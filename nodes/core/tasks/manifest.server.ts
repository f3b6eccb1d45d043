import type { ServerManifest } from '@/model/manifest';
import { taskRunners } from './runners';

export const serverManifest: ServerManifest = { runners: taskRunners };
