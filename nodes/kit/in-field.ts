import { StepError } from '@/model/errors';

/** The same failure, with the field and the index of the list's item that it came of. */
export function placed(error: unknown, field: string, index?: number): unknown {
  if (!(error instanceof StepError)) return error;
  const place = `Field "${field}"${index === undefined ? '' : `, item ${index}`}`;
  return new StepError(error.code, `${place}: ${error.message}`, error.options);
}

/** Names the field in any failure that comes of reading it. */
export function inField<Value>(field: string, read: () => Value, index?: number): Value {
  try {
    return read();
  } catch (error) {
    throw placed(error, field, index);
  }
}
