import type { Manifest } from '@/model/manifest';
import { amqpConnection } from './connection';
import { amqpPublishNode } from './publish';

export const manifest: Manifest = {
  nodes: [amqpPublishNode],
  connectionTypes: [amqpConnection],
  connectionHeading: 'Messaging',
};
