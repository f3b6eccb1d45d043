import type { ServerManifest } from '@/model/manifest';
import { amqpTester } from './connector';
import { amqpPublishRunner } from './publish.runner';

export const serverManifest: ServerManifest = { runners: [amqpPublishRunner], testers: [amqpTester] };
