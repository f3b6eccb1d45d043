import { post } from '@/app/_api/transport';
import { LIMITS, megabytes } from '@/model/limits';

export class FormRefusal extends Error {
  constructor(
    message: string,
    /** A message for each faulty field, by name. */
    readonly fields: ReadonlyMap<string, string> = new Map(),
    /** The process has seen it and turned it down, so sending it again is a new submission. */
    readonly received = false,
    /** It was filled in for other fields than the form has now. */
    readonly isOutdated = false,
  ) {
    super(message);
  }
}

/** Browsers offer `randomUUID` only on HTTPS and localhost. */
export function newSubmissionKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** Gives the confirmation. */
export async function sendForm(
  processId: string,
  revision: string,
  key: string,
  data: FormData,
): Promise<string> {
  const size = [...data.values()].reduce((sum, value) => sum + (value instanceof File ? value.size : 0), 0);
  if (size > LIMITS.requestBytes)
    throw new FormRefusal(
      `The files together are larger than the limit of ${megabytes(LIMITS.requestBytes)}.`,
    );

  const {
    confirmation,
    detail,
    fields = {},
    received,
    code,
  } = await post(`processes/${processId}/form?revision=${revision}`, {
    headers: { 'idempotency-key': key },
    body: data,
  })
    .then((response) => response.json())
    .catch(() => ({ detail: 'The form could not be sent. Check your connection, and send it again.' }));
  if (confirmation === undefined)
    throw new FormRefusal(detail, new Map(Object.entries(fields)), received, code === 'CONFLICT');
  return confirmation;
}
