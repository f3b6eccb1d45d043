import type { Manifest } from '@/model/manifest';
import { subprocessNode } from './subprocess';

export const manifest: Manifest = { nodes: [subprocessNode] };
