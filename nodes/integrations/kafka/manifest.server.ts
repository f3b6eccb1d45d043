import type { ServerManifest } from '@/model/manifest';
import { kafkaTester } from './connector';
import { kafkaPublishRunner } from './publish.runner';

export const serverManifest: ServerManifest = { runners: [kafkaPublishRunner], testers: [kafkaTester] };
