import type { Manifest } from '@/model/manifest';
import { modbusReadNode, modbusWriteNode } from './definitions';

export const manifest: Manifest = { nodes: [modbusReadNode, modbusWriteNode] };
