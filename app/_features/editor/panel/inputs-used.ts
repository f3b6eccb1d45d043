import { formOf } from '@/app/_features/config-form/controls/form-model';
import { referencesIn } from '@/app/_features/config-form/expression/reading';
import { templatesIn } from '@/engine/compile/graph/config-templates';
import type { NodeDefinition } from '@/model/node-definition';

/** The paths that a config reads, each once. Those read in each item of a list have no one value, and are left out. */
export function inputsUsed(definition: NodeDefinition, config: unknown): string[] {
  const { control } = formOf(definition.config);
  const perItem = control.kind === 'group' ? control.fields.filter(({ hint }) => hint.perItem) : [];
  const templates = templatesIn(definition.config, definition.config.safeParse(config).data);
  const paths = templates
    .filter(({ path }) => !perItem.some(({ name }) => name === path[0]))
    .flatMap(({ source, form }) =>
      form === 'template' || form === 'condition' ? referencesIn(source, form) : [],
    );
  return [...new Set(paths)];
}
