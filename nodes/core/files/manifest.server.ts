import type { ServerManifest } from '@/model/manifest';
import { tableReadRunner } from './table-read.runner';
import { tableWriteRunner } from './table-write.runner';

export const serverManifest: ServerManifest = { runners: [tableReadRunner, tableWriteRunner] };
