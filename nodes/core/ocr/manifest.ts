import type { Manifest } from '@/model/manifest';
import { ocrNode } from './ocr';

export const manifest: Manifest = { nodes: [ocrNode] };
