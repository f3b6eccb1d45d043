import type { ServerManifest } from '@/model/manifest';
import { deviceRunners } from './runners';

export const serverManifest: ServerManifest = { runners: deviceRunners };
