import type { Manifest } from '@/model/manifest';
import { taskAwaitNode } from './await';
import { taskCreateNode } from './create';

export const manifest: Manifest = { nodes: [taskCreateNode, taskAwaitNode] };
