import type { ServerManifest } from '@/model/manifest';
import { subprocessRunner } from './subprocess.runner';

export const serverManifest: ServerManifest = { runners: [subprocessRunner] };
