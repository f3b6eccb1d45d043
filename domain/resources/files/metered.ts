import { StepError } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import { FILE_TOO_LARGE, type FileContent } from '@/model/run-files';

/** A file's content on its way to a store: counted, held to the limit, and with its own faults told from the store's. */
export class Metered implements AsyncIterable<Uint8Array> {
  size = 0;
  failure: { error: unknown } | undefined;

  constructor(
    private readonly name: string,
    private readonly content: FileContent,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    this.size = 0;
    try {
      for await (const chunk of this.content instanceof Uint8Array ? [this.content] : this.content) {
        this.size += chunk.length;
        if (this.size > LIMITS.fileBytes) {
          const limit = megabytes(LIMITS.fileBytes);
          throw new StepError(
            FILE_TOO_LARGE,
            `The file "${this.name}" is larger than the limit of ${limit}.`,
          );
        }
        yield chunk;
      }
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }
}
