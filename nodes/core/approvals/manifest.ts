import type { Manifest } from '@/model/manifest';
import { approvalNode } from './approval';

export const manifest: Manifest = { nodes: [approvalNode] };
