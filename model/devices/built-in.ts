import type { BuiltInDefinition } from './definition';

export const BUILT_IN_DEFINITIONS: readonly BuiltInDefinition[] = [];

export function builtInDefinition(name: string): BuiltInDefinition | undefined {
  return BUILT_IN_DEFINITIONS.find((definition) => definition.name === name);
}
