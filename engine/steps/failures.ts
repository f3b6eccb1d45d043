import { messageOf, OUTCOME_UNKNOWN, StepError, UNEXPECTED } from '@/model/errors';
import { DEFAULT_PORT, DONE_PORT, ERROR_PORT } from '@/model/ports';
import type { Failure, Payload } from '@/model/run';
import type { StepRecord } from '@/model/step';
import { bodiesAround, type GraphNode, type ResolvedNode } from '../compile/graph/compiled';

export const TIMEOUT = 'TIMEOUT';
export const RUN_TIMEOUT = 'RUN_TIMEOUT';
export const RUN_TOO_LARGE = 'RUN_TOO_LARGE';

const MAX_MESSAGE_LENGTH = 4_000;

/**
 * Nothing within the run can handle a fatal failure. Either it is about the whole run, or it is an unknown outcome, where
 * a `catch` would make up for, or undo, what may well have been done.
 */
export function isFatal({ code }: Failure): boolean {
  return code === RUN_TIMEOUT || code === RUN_TOO_LARGE || code === OUTCOME_UNKNOWN;
}

/** Whether the process says what to do when this node fails, by an `onError` or a `catch`. */
export function isHandled(node: GraphNode): boolean {
  return (
    node.policy.onError !== 'stop' ||
    bodiesAround(node).some(
      ({ owner, port }) =>
        owner.policy.onError !== 'stop' ||
        (port === 'try' && owner.bodies.some((body) => body.port === 'catch' && body.nodes.length > 0)),
    )
  );
}

export function failureOf(error: unknown, node: string): Failure {
  const message = messageOf(error).slice(0, MAX_MESSAGE_LENGTH);
  return { message, node, code: error instanceof StepError ? error.code : UNEXPECTED };
}

export function bypassPortOf({ definition }: ResolvedNode): string {
  return definition.owns ? DONE_PORT : (definition.bypassPort ?? DEFAULT_PORT);
}

/** What a step's record says once it has failed for good, by its node's `onError`. */
export function afterFailure(
  node: ResolvedNode,
  error: Failure,
  input: Payload,
): Pick<StepRecord, 'status' | 'error' | 'ports' | 'output'> {
  const { onError } = node.policy;
  if (onError === 'stop' || isFatal(error)) return { status: 'failed', error, ports: [], output: null };
  if (onError === 'continue') return { status: 'failed', error, ports: [bypassPortOf(node)], output: input };
  return { status: 'failed', error, ports: [ERROR_PORT], output: { value: error, files: input.files } };
}
