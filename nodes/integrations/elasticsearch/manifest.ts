import type { Manifest } from '@/model/manifest';
import { elasticsearchConnection } from './connection';
import { elasticsearchIndexNode, elasticsearchSearchNode } from './definitions';

export const manifest: Manifest = {
  nodes: [elasticsearchSearchNode, elasticsearchIndexNode],
  connectionTypes: [elasticsearchConnection],
  connectionHeading: 'Databases',
};
