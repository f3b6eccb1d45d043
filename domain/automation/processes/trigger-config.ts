import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import type { BodyKind } from '@/lib/media-type';
import type { NodeDefinition } from '@/model/node-definition';
import { webhookTrigger } from '@/nodes/core/triggers/webhook';
import type { Version } from './version-cache';

/** Undefined if the process has another kind of trigger. */
export function triggerConfig<Config>(
  { trigger }: CompiledProcess,
  { type }: NodeDefinition<Config>,
): Config | undefined {
  return trigger.definition.type === type ? (trigger.config as Config) : undefined;
}

export function bodyKindOf({ process }: Version): BodyKind | 'auto' {
  return triggerConfig(process, webhookTrigger)?.contentType ?? 'auto';
}
