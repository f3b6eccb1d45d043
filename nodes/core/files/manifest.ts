import type { Manifest } from '@/model/manifest';
import { tableReadNode } from './table-read';
import { tableWriteNode } from './table-write';

export const manifest: Manifest = { nodes: [tableReadNode, tableWriteNode] };
