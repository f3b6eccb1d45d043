import type { NodeDefinition } from '@/model/node-definition';
import { deviceActionNode } from './action';
import { deviceSettingsNode } from './settings';
import { deviceTrigger } from './trigger';

/** Each names its device in the field `device`. */
export const deviceNodes: NodeDefinition[] = [deviceTrigger, deviceActionNode, deviceSettingsNode];
