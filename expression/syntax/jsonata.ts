import jsonata from 'jsonata';
import { grouped } from '@/model/limits';
import { ExpressionError, ValueError } from './errors';

const MAX_SOURCE_LENGTH = 50_000;

/** Parsing is quick and runs none of the expression, so publishing does it in place. */
export function checkJsonata(source: string): void {
  if (source.length > MAX_SOURCE_LENGTH) {
    throw new ValueError(`A JSONata expression may have at most ${grouped(MAX_SOURCE_LENGTH)} characters.`);
  }
  try {
    jsonata(source);
  } catch (error) {
    if (error instanceof RangeError) throw new ValueError('The JSONata expression nests too deeply.');
    // JSONata's position is that of the last character read, counted from 1.
    const { message, position = 1 } = error as { message: string; position?: number };
    const start = Math.max(0, position - 1);
    throw new ExpressionError(`This is not valid JSONata: ${message}.`, source, { start, end: start });
  }
}
