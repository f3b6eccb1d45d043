import type { ServerManifest } from '@/model/manifest';
import { codeRunner } from './code.runner';

export const serverManifest: ServerManifest = { runners: [codeRunner] };
