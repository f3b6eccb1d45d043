import type { ServerManifest } from '@/model/manifest';
import { browserRunner } from './browser.runner';
import { signInTester } from './connection.tester';

export const serverManifest: ServerManifest = { runners: [browserRunner], testers: [signInTester] };
