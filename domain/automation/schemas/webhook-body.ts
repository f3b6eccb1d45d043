import { checkOfBlock } from '@/formats/schemas/check-point';
import { typedForm } from '@/formats/schemas/conform';
import { describeFaults } from '@/formats/schemas/faults';
import { chosenBlock } from '@/formats/schemas/fields';
import { isObject, type Json } from '@/lib/json';
import { type BodyKind, isFormType, readMediaType } from '@/lib/media-type';
import { Refusal } from '@/model/errors';
import { asPoint } from '@/model/schema';
import { webhookTrigger } from '@/nodes/core/triggers/webhook';
import { triggerConfig } from '../processes/trigger-config';
import type { Version } from '../processes/version-cache';

/** curl calls every body a form unless it is told otherwise, so the value must look like one too. */
function isForm(value: Json, contentType: string | undefined, expected: BodyKind | 'auto'): boolean {
  const mediaType = readMediaType(contentType);
  const isDeclared =
    expected === 'auto'
      ? isFormType(mediaType) || mediaType.essence.startsWith('multipart/')
      : expected === 'form-data';
  return (
    isDeclared &&
    isObject(value) &&
    Object.values(value)
      .flat()
      .every((field) => typeof field === 'string')
  );
}

/** The body that a run is to start with. One that does not fit the webhook's schema is refused. */
export function checkedBody({ process }: Version, value: Json, contentType: string | undefined): Json {
  const config = triggerConfig(process, webhookTrigger);
  const block = config && chosenBlock(config);
  if (!block) return value;
  const body = isForm(value, contentType, config.contentType) ? typedForm(value, asPoint(block)) : value;
  const faults = checkOfBlock(block)(body);
  if (faults.length === 0) return body;
  throw new Refusal(
    'INVALID_BODY',
    `The body does not fit "${block.name}": ${describeFaults(faults, 'it')}.`,
    {
      errors: [...faults],
    },
  );
}
