import type { CompiledProcess } from '@/engine/compile/graph/compiled';
import type { Json } from '@/lib/json';
import { BODY_PORTS, ERROR_PORT } from '@/model/ports';

export interface Pin {
  node: string;
  output?: Json;
  files?: string[] | undefined;
  port?: string;
  error?: { message: string };
}

export interface StepOutcome {
  node: string;
  ports: string[];
  output: Json;
  error: { message: string } | null;
}

export interface Detour {
  pin: Pin;
  /** A phrase to follow the name of the pinned node. */
  note: string;
}

const SAMPLE_FAILURE = { message: 'A sample failure.' };

/** A sample often takes another branch than the node's. This gives the next pin that brings it closer. */
export function detourTo(id: string, process: CompiledProcess, steps: StepOutcome[]): Detour | undefined {
  const waiting = new Set([id]);
  for (const member of waiting) {
    for (const { from, port } of process.nodes.get(member)?.incoming ?? []) {
      const step = steps.find(({ node }) => node === from);
      const sender = process.nodes.get(from);
      if (!step || !sender) {
        waiting.add(from);
        continue;
      }
      const { owns } = sender.definition;
      const tried = sender.bodies.find((body) => body.port === 'try')?.nodes[0];
      const failing = port === ERROR_PORT ? sender : port === 'catch' && tried;
      if (failing)
        return { pin: { node: failing.id, error: SAMPLE_FAILURE }, note: 'is taken to have failed.' };
      if (owns && BODY_PORTS[owns].includes(port)) continue;
      if (step.error)
        return { pin: { node: from, port }, note: `failed, and passes its input on: ${step.error.message}` };
      if (step.ports.includes(port)) continue;
      const pin = { node: from, port, ...(step.output !== null && { output: step.output }) };
      return { pin, note: `does not send this sample here. It is shown as if it had left by “${port}”.` };
    }
  }
  return undefined;
}
