import type { Listening } from '@/lib/address';
import { codeOf, Refusal } from '@/model/errors';

export function explainListenFault(error: unknown, { host, port }: Listening): unknown {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new Refusal(
        'CONFLICT',
        `Port ${port} is already in use; stop what is using it, or pick another with --port.`,
      );
    case 'EACCES':
      return new Refusal(
        'FORBIDDEN',
        `This user may not listen on port ${port}; pick one above 1023 with --port.`,
      );
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return new Refusal(
        'BAD_INPUT',
        `${host} is not an address of this machine; give one that is with --host.`,
      );
    default:
      return error;
  }
}
