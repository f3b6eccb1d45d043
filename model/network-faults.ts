import { codeOf, messageOf, StepError } from './errors';

const FAULTS: Record<string, string> = {
  ECONNREFUSED: 'it refused the connection',
  ECONNRESET: 'it broke off the connection',
  EPIPE: 'it broke off the connection',
  ETIMEDOUT: 'it did not answer in time',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  UND_ERR_SOCKET: 'it closed the connection before answering in full',
  UND_ERR_CONNECT_TIMEOUT: 'it did not take the connection in time',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'its name could not be looked up',
};

/** A socket's error in plain words. `attempt` is what failed, such as `call api.example.com`. */
export function networkFailure(attempt: string, error: unknown): StepError {
  if (error instanceof StepError) return error;
  const code = codeOf(error) ?? '';
  const retryable = !/CERT|SELF_SIGNED|UNABLE_TO_VERIFY|INVALID_ARG|NOT_SUPPORTED/.test(code);
  return new StepError('NETWORK', `Could not ${attempt}: ${FAULTS[code] ?? messageOf(error)}.`, {
    retryable,
  });
}
