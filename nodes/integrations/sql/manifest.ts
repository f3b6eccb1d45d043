import type { Manifest } from '@/model/manifest';
import { SQL_CONNECTIONS } from './dialects/connections';
import { enrichNode } from './enrich';
import { insertNode } from './insert';
import { sqlNode } from './query';

export const manifest: Manifest = {
  nodes: [sqlNode, enrichNode, insertNode],
  connectionTypes: SQL_CONNECTIONS,
  connectionHeading: 'Databases',
};
