import type { Manifest } from '@/model/manifest';
import { HTTP_CONNECTIONS } from './connections';
import { httpNode } from './http';

export const manifest: Manifest = {
  nodes: [httpNode],
  connectionTypes: HTTP_CONNECTIONS,
  connectionHeading: 'HTTP',
};
