import type { Manifest } from '@/model/manifest';
import { itemTrigger } from './trigger';

export const manifest: Manifest = { nodes: [itemTrigger] };
