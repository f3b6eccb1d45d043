import type { ServerManifest } from '@/model/manifest';
import { httpTesters } from './connections.tester';
import { httpRunner } from './http.runner';

export const serverManifest: ServerManifest = { runners: [httpRunner], testers: httpTesters };
