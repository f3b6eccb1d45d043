import type { Manifest } from '@/model/manifest';
import { sftpConnection } from './connection';
import { sftpNode } from './sftp';

export const manifest: Manifest = { nodes: [sftpNode], connectionTypes: [sftpConnection] };
