import type { NodeDefinition } from '@/model/node-definition';
import { modbusReadNode, modbusWriteNode } from '../modbus/definitions';
import { mqttPublishNode } from '../mqtt/publish';
import { mqttTrigger } from '../mqtt/trigger';
import { opcuaReadNode } from '../opcua/read';
import { opcuaTrigger } from '../opcua/trigger';
import { opcuaWriteNode } from '../opcua/write';
import { deviceActionNode } from './action';
import { deviceSettingsNode } from './settings';
import { deviceTrigger } from './trigger';

/** Each names its device in the field `device`. */
export const deviceNodes: NodeDefinition[] = [
  deviceTrigger,
  deviceActionNode,
  deviceSettingsNode,
  opcuaTrigger,
  opcuaReadNode,
  opcuaWriteNode,
  mqttTrigger,
  mqttPublishNode,
  modbusReadNode,
  modbusWriteNode,
];
