import { type ReactNode, useMemo, useState } from 'react';
import { formOf } from '@/app/_features/config-form/controls/form-model';
import { FaultsContext } from '@/app/_features/config-form/controls/frame';
import { Prose, Segments } from '@/app/_features/config-form/controls/parts';
import { Field, JsonataRulesContext } from '@/app/_features/config-form/form-field';
import { JsonEditor } from '@/app/_features/config-form/values/json-editor';
import type { Json, JsonObject } from '@/lib/json';
import { checkShape, formatPath, type Problem } from '@/model/problem';
import type { ProcessNode } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { Column, Remark } from './column';
import { CurlImport } from './curl-import';
import { NamesToCheck } from './names-to-check';
import type { NodePanelProps } from './props';
import { SettingsTab } from './settings-tab';

const NO_CONFIG: JsonObject = {};

/** Checked here too, as publishing stops at the first stage that has a problem, in whichever node. */
function faultsOf({ type, config = NO_CONFIG }: ProcessNode, problems: Problem[]): Map<string, string> {
  const schema = NODE_DEFINITIONS.get(type)?.config;
  const checked = schema && checkShape(schema, config);
  const own = checked && 'faults' in checked ? checked.faults : [];
  // An expression field shows its own faults, which are those with a line.
  const given = problems.filter(
    ({ line }) => line === undefined || config.language === 'jsonata' || 'jsonata' in config,
  );
  return new Map([
    ...given.map(({ field = '', message }) => [field, message] as const),
    ...own.map(({ path, phrase }) => [formatPath(['config', ...path]), phrase] as const).reverse(),
  ]);
}

export function ParametersColumn({ isShown, ...props }: NodePanelProps & { isShown: boolean }): ReactNode {
  const { node, problems, onChange } = props;
  const { config = NO_CONFIG } = node;
  const [tab, setTab] = useState<'Parameters' | 'Settings'>('Parameters');
  const [view, setView] = useState<'Form' | 'JSON'>('Form');
  const definition = NODE_DEFINITIONS.get(node.type);
  const form = useMemo(() => definition && formOf(definition.config), [definition]);
  const faults = faultsOf(node, problems);
  const showsForm = form && view === 'Form';
  const unplaced = [...faults].filter(
    ([place]) => (tab === 'Parameters' && !showsForm) || !/^(config|settings)/.test(place),
  );
  const change = (changed: Json | undefined): void => onChange({ ...node, config: changed as JsonObject });

  return (
    <Column
      title="Parameters"
      isShown={isShown}
      toolbar={
        <div className="flex w-full justify-between">
          <Segments label="Part to edit" options={['Parameters', 'Settings']} value={tab} onChange={setTab} />
          {tab === 'Parameters' && form && (
            <Segments
              label="View of the parameters"
              options={['Form', 'JSON']}
              value={view}
              onChange={setView}
            />
          )}
        </div>
      }
    >
      <NamesToCheck node={node} onChange={onChange} />
      {unplaced.map(([place, phrase]) => (
        <Remark key={place} tone="bad">
          {/^[a-z]/.test(phrase) ? `${place} ${phrase}` : phrase}
        </Remark>
      ))}
      <FaultsContext value={faults}>
        {tab === 'Settings' && <SettingsTab {...props} />}
        {tab === 'Parameters' && !showsForm && (
          <JsonEditor label="Parameters as JSON" value={config} onChange={change} needsObject />
        )}
        {tab === 'Parameters' && showsForm && (
          <JsonataRulesContext value={config.language === 'jsonata'}>
            <p className="text-muted">
              <Prose>{definition?.description ?? ''}</Prose>
            </p>
            {form.hint.importFrom === 'curl' && <CurlImport config={config} onChange={change} />}
            <Field field={form} look="bare" path={['config']} value={config} onChange={change} />
          </JsonataRulesContext>
        )}
      </FaultsContext>
    </Column>
  );
}
