import type { Manifest } from '@/model/manifest';
import { codeNode } from './code';

export const manifest: Manifest = { nodes: [codeNode] };
