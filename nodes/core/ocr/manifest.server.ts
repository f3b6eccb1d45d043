import type { ServerManifest } from '@/model/manifest';
import { ocrRunner } from './ocr.runner';

export const serverManifest: ServerManifest = { runners: [ocrRunner] };
