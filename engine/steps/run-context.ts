import type { EngineServices } from '@/model/heavy-step';
import type { RunnerCatalog } from '@/model/node-runner';
import type { RunFacts } from '@/model/run';
import type { CompiledNode, CompiledProcess } from '../compile/graph/compiled';
import type { Journal } from './journal';

/** What is needed to read a run's data. */
export interface RunData {
  process: CompiledProcess;
  journal: Journal;
}

/** What is needed to take a run's steps. */
export interface RunContext extends RunData {
  facts: RunFacts;
  runners: RunnerCatalog;
  services: EngineServices;
  now(): number;
}

export function nodeOf({ process }: RunData, id: string): CompiledNode {
  const node = process.nodes.get(id);
  if (!node) throw new Error(`The process has no node "${id}".`);
  return node;
}
