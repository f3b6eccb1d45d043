import type { Manifest } from '@/model/manifest';
import { extractNode } from './extract/extract';
import { llmNode } from './llm/llm';
import { MODEL_CONNECTIONS } from './model/connections';

export const manifest: Manifest = {
  nodes: [llmNode, extractNode],
  connectionTypes: MODEL_CONNECTIONS,
  connectionHeading: 'Models',
};
