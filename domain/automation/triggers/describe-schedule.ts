import { z } from 'zod';
import type { Actor } from '@/domain/access/actor';
import { validated } from '@/domain/kit/validate';
import { consult } from '@/domain/resources/connections/consulting';
import type { ConnectionContext } from '@/domain/resources/connections/context';
import { plainName } from '@/model/process-file';
import { isTimeZone } from '@/nodes/core/triggers/cron';
import { MODEL_CONNECTIONS, type ModelConnection } from '@/nodes/integrations/ai/model/connections';
import { Models } from '@/nodes/integrations/ai/model/models';
import { scheduleFromWords, type WordedSchedule } from '@/nodes/integrations/ai/schedule-from-words';

const TIMEOUT_SECONDS = 60;

const requestShape = z.object({
  text: z.string().trim().min(1).max(500),
  connection: plainName(),
  model: plainName(),
  timezone: z.string().refine(isTimeZone, 'must be an IANA time zone, such as Europe/Berlin'),
});

export function describeSchedule(
  context: ConnectionContext,
  { organizationId }: Actor,
  given: unknown,
): Promise<WordedSchedule> {
  const { connection: name, ...request } = validated(requestShape, given);
  return consult(
    context,
    { organizationId, name, types: MODEL_CONNECTIONS, timeoutSeconds: TIMEOUT_SECONDS },
    ({ connection, ...access }) =>
      scheduleFromWords(new Models(connection as ModelConnection, access), request),
  );
}
