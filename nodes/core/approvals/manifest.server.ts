import type { ServerManifest } from '@/model/manifest';
import { approvalRunner } from './approval.runner';

export const serverManifest: ServerManifest = { runners: [approvalRunner] };
