import { isUniqueViolation } from '@/db/errors';
import { Refusal } from '@/model/errors';

export function refuseTakenName(
  noun: string,
  name: string,
  details: Refusal['details'] = { field: 'name' },
): (error: unknown) => never {
  return (error) => {
    throw isUniqueViolation(error)
      ? new Refusal('CONFLICT', `Another ${noun} is already called "${name}".`, details)
      : error;
  };
}
