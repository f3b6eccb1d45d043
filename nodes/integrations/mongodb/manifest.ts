import type { Manifest } from '@/model/manifest';
import { mongodbConnection } from './connection';
import { mongodbFindNode, mongodbInsertNode } from './definitions';

export const manifest: Manifest = {
  nodes: [mongodbFindNode, mongodbInsertNode],
  connectionTypes: [mongodbConnection],
  connectionHeading: 'Databases',
};
