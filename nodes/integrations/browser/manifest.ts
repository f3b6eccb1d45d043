import type { Manifest } from '@/model/manifest';
import { browserNode } from './browser';
import { signInConnection } from './connection';

export const manifest: Manifest = { nodes: [browserNode], connectionTypes: [signInConnection] };
