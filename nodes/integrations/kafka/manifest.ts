import type { Manifest } from '@/model/manifest';
import { kafkaConnection } from './connection';
import { kafkaPublishNode } from './publish';

export const manifest: Manifest = {
  nodes: [kafkaPublishNode],
  connectionTypes: [kafkaConnection],
  connectionHeading: 'Messaging',
};
