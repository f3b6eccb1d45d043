import { type FormField, formOf } from '@/app/_features/config-form/controls/form-model';
import { definitionOf, validConfigOf } from '@/app/_features/graph/outline';
import { policyOf } from '@/engine/compile/graph/policy';
import type { FormHint } from '@/model/form-hints';
import { type NodeSettings, type ProcessNode, processFile } from '@/model/process-file';

function partNamed({ control }: FormField, name: string): FormField {
  if (control.kind === 'list') return partNamed(control.item, name);
  const part = control.kind === 'group' && control.fields.find((field) => field.name === name);
  if (!part) throw new Error(`A process file has no "${name}".`);
  return part;
}

/** Undefined while the config is unfinished. */
function usualOnInterruption(node: ProcessNode): NodeSettings['onInterruption'] {
  const [definition, config] = [definitionOf(node), validConfigOf(node)];
  if (definition.nature !== 'effect' || config === undefined) return undefined;
  return definition.isSafeToRepeat(config) ? 'repeat' : 'stop';
}

/** The form for a node's settings. Its defaults are those of the process. */
export function settingsForm(ofProcess: NodeSettings | undefined, node: ProcessNode): FormField {
  const definition = definitionOf(node);
  const { timeoutMs, retryOnTimeout, retry, onError, onInterruption } = policyOf(
    undefined,
    ofProcess,
    definition.timeoutSeconds,
  );
  const fields: Record<string, FormHint> = {
    onError: {
      label: 'If it fails',
      default: onError,
      options: {
        stop: 'Stop, or go to the nearest catch',
        continue: 'Go on with its input',
        port: 'Leave by an error port',
      },
    },
    onInterruption: {
      label: 'If a crash cuts it off',
      default: onInterruption ?? usualOnInterruption(node),
      description: 'It may have had its effect by then.',
      options: { repeat: 'Do it again', stop: 'Stop, and let a person decide' },
    },
    timeoutSeconds: {
      label: 'Timeout',
      unit: 'seconds',
      default: timeoutMs / 1_000,
      description: 'For each attempt.',
    },
    retryOnTimeout: { label: 'Retry after a timeout', default: retryOnTimeout },
    retry: {
      label: ofProcess?.retry ? 'Retry differently from the process' : 'Retry after a failure',
      fields: {
        maxAttempts: { label: 'Attempts in all', default: retry.maxAttempts },
        initialDelayMs: { label: 'First delay', unit: 'milliseconds', default: retry.initialDelayMs },
        maxDelayMs: { label: 'Longest delay', unit: 'milliseconds', default: retry.maxDelayMs },
        multiplier: {
          advanced: true,
          default: retry.multiplier,
          description: 'Each delay is this many times the last.',
        },
        jitter: {
          advanced: true,
          default: retry.jitter,
          description: 'The share by which a delay varies at random.',
        },
      },
    },
  };
  const file = formOf(processFile, { fields: { nodes: { fields: { settings: { fields } } } } });
  const form = { ...partNamed(partNamed(file, 'nodes'), 'settings'), isRequired: true };
  if (definition.nature === 'effect' || form.control.kind !== 'group') return form;
  const applying = form.control.fields.filter(({ name }) => name !== 'onInterruption');
  return { ...form, control: { ...form.control, fields: applying } };
}
