import type { Manifest } from '@/model/manifest';
import { redisConnection } from './connection';
import { redisGetNode, redisSetNode } from './definitions';

export const manifest: Manifest = {
  nodes: [redisGetNode, redisSetNode],
  connectionTypes: [redisConnection],
  connectionHeading: 'Databases',
};
