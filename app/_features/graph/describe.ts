import type { Json } from '@/lib/json';
import type { ProcessFile, ProcessNode } from '@/model/process-file';
import { NODE_DEFINITIONS } from '@/nodes/definitions';
import { validConfigOf } from './outline';

export interface NodeDescription {
  name: string;
  /** The name of its type. */
  title: string;
  icon: string;
  summary: string;
}

/** The server stores only what has the shape of a process file, though it may leave out the edges. */
export function asProcessFile(json: Json): ProcessFile {
  return { edges: [], ...(json as object) } as unknown as ProcessFile;
}

export function describeNode(node: ProcessNode): NodeDescription {
  const { id, label, type } = node;
  const definition = NODE_DEFINITIONS.get(type);
  const config = validConfigOf(node);
  return {
    name: label ?? id,
    title: definition?.title ?? type,
    icon: definition?.icon ?? '',
    summary: definition && config ? definition.summary(config) : 'Not set up yet',
  };
}

export function nameOfNode(file: ProcessFile, id: string): string {
  return file.nodes.find((node) => node.id === id)?.label ?? id;
}

/** `trigger.webhook` and a run's `webhook` both give "Webhook". */
export function nameOfTrigger(type: string): string {
  return NODE_DEFINITIONS.get(type.startsWith('trigger.') ? type : `trigger.${type}`)?.title ?? type;
}
