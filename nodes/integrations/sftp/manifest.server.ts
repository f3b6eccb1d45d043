import type { ServerManifest } from '@/model/manifest';
import { sftpTester } from './connector';
import { sftpRunner } from './sftp.runner';

export const serverManifest: ServerManifest = { runners: [sftpRunner], testers: [sftpTester] };
