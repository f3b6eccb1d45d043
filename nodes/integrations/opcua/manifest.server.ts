import type { ServerManifest } from '@/model/manifest';
import { opcuaRunners } from './runners';

export const serverManifest: ServerManifest = { runners: opcuaRunners };
