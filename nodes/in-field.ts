import { StepError } from '@/model/errors';

/** Names the field in any failure that comes of reading it. */
export function inField<Value>(field: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof StepError)) throw error;
    throw new StepError(error.code, `Field "${field}": ${error.message}`, error.options);
  }
}
