import type { Manifest } from '@/model/manifest';
import { deviceActionNode } from './action';
import { deviceSettingsNode } from './settings';
import { deviceTrigger } from './trigger';

export const manifest: Manifest = { nodes: [deviceTrigger, deviceActionNode, deviceSettingsNode] };
