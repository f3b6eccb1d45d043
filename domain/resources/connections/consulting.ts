import { unlessAborted } from '@/lib/abort';
import { Redactor } from '@/lib/redaction/redactor';
import type { OpenConnection } from '@/model/connection-type';
import { Refusal, StepError } from '@/model/errors';
import type { Services } from '@/model/node-runner';
import { MemoryFiles } from '../files/memory-files';
import type { ConnectionContext } from './context';
import { openForRunner } from './opening';
import { servicesOfOrganization } from './services';

export interface Consultation {
  organizationId: string;
  name: string;
  types: readonly { type: string }[];
  timeoutSeconds: number;
}

export interface ConsultContext {
  connection: OpenConnection;
  services: Services;
  signal: AbortSignal;
}

function refusalOf({ code, message, options }: StepError, redactor: Redactor): Refusal {
  if (code === 'TOO_LARGE') return new Refusal('TOO_LARGE', message);
  return new Refusal(options.retryable ? 'UNAVAILABLE' : 'BAD_INPUT', redactor.message(message));
}

/** Uses a connection for someone who is waiting at a page. As in a step, it is timed, and its errors hold no secrets. */
export async function consult<Result>(
  context: ConnectionContext,
  { organizationId, name, types, timeoutSeconds }: Consultation,
  work: (context: ConsultContext) => Promise<Result>,
): Promise<Result> {
  const signal = AbortSignal.timeout(timeoutSeconds * 1000);
  let secrets: string[] = [];
  try {
    const accepted = types.map(({ type }) => type);
    const connection = await openForRunner(context, organizationId, name, accepted);
    secrets = connection.secrets;
    const services = { ...servicesOfOrganization(context, organizationId), files: new MemoryFiles() };
    return await unlessAborted(work({ connection, services, signal }), signal);
  } catch (error) {
    if (signal.aborted) throw new Refusal('UNAVAILABLE', `"${name}" did not answer in ${timeoutSeconds} s.`);
    throw error instanceof StepError ? refusalOf(error, new Redactor(secrets)) : error;
  }
}
