import type { BuiltInDefinition } from './definition';
import { llrpReader } from './llrp-reader';

export const BUILT_IN_DEFINITIONS: readonly BuiltInDefinition[] = [llrpReader];

export function builtInDefinition(name: string): BuiltInDefinition | undefined {
  return BUILT_IN_DEFINITIONS.find((definition) => definition.name === name);
}
