import type { Manifest } from '@/model/manifest';
import { opcuaReadNode } from './read';
import { opcuaTrigger } from './trigger';
import { opcuaWriteNode } from './write';

export const manifest: Manifest = { nodes: [opcuaTrigger, opcuaReadNode, opcuaWriteNode] };
