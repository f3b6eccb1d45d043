import type { Manifest } from '@/model/manifest';
import { mqttPublishNode } from './publish';
import { mqttTrigger } from './trigger';

export const manifest: Manifest = { nodes: [mqttTrigger, mqttPublishNode] };
