import type { NodeDefinition } from '@/model/node-definition';
import { modbusReadNode, modbusWriteNode } from '@/nodes/integrations/modbus/definitions';
import { mqttPublishNode } from '@/nodes/integrations/mqtt/publish';
import { mqttTrigger } from '@/nodes/integrations/mqtt/trigger';
import { opcuaReadNode } from '@/nodes/integrations/opcua/read';
import { opcuaTrigger } from '@/nodes/integrations/opcua/trigger';
import { opcuaWriteNode } from '@/nodes/integrations/opcua/write';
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
