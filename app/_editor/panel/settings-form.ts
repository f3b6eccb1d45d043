import { policyOf } from '@/engine/compile/policy';
import type { FormHint } from '@/model/form-hints';
import { type NodeSettings, processFile } from '@/model/process-file';
import { type FormField, formOf } from '../fields/form-model';

function partNamed({ control }: FormField, name: string): FormField {
  if (control.kind === 'list') return partNamed(control.item, name);
  const part = control.kind === 'group' && control.fields.find((field) => field.name === name);
  if (!part) throw new Error(`A process file has no "${name}".`);
  return part;
}

/** The form for a node's settings. Its defaults are those of the process. */
export function settingsForm(ofProcess: NodeSettings | undefined, usualTimeoutSeconds?: number): FormField {
  const { timeoutMs, retryOnTimeout, retry, onError } = policyOf(undefined, ofProcess, usualTimeoutSeconds);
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
  return { ...partNamed(partNamed(file, 'nodes'), 'settings'), isRequired: true };
}
