import { StepError } from '@/model/errors';

/** One of the `Services` that a run lacks unless a server stores it. */
export function onServer<Service>(service: Service | undefined, what: string): Service {
  if (service) return service;
  throw new StepError('NEEDS_SERVER', `${what} needs a server; push the process and start it there.`);
}
