import type { ServerManifest } from '@/model/manifest';
import { mqttPublishRunner } from './publish.runner';

export const serverManifest: ServerManifest = { runners: [mqttPublishRunner] };
