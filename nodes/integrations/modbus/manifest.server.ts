import type { ServerManifest } from '@/model/manifest';
import { modbusRunners } from './runners';

export const serverManifest: ServerManifest = { runners: modbusRunners };
