import type { ServerManifest } from '@/model/manifest';
import { modelChoices, modelTesters } from './connections.tester';
import { extractRunner } from './extract/extract.runner';
import { llmRunner } from './llm/llm.runner';

export const serverManifest: ServerManifest = {
  runners: [llmRunner, extractRunner],
  testers: modelTesters,
  choiceSources: [modelChoices],
};
