import { expect, test } from 'vitest';
import { llrpReader } from '@/device-bridge/drivers/llrp/definition/llrp-reader';
import { smartReader } from '@/device-bridge/drivers/smartreader/definition/smartreader';
import { compileJsonSchema } from '@/formats/schemas/json-schema';
import { validParameters } from './actions';

test('a refusal quotes a wrong parameter, unless it is a secret', () => {
  expect(() =>
    validParameters(
      llrpReader,
      'encodetag',
      { epc: 3074, newEpc: 'AAAA', accessPassword: 12345678 },
      compileJsonSchema,
    ),
  ).toThrow(
    'The parameters do not fit "encodetag": epc must be text, not 3074; accessPassword must be text.',
  );
  expect(() =>
    validParameters(
      smartReader,
      'uploadcertificate',
      {
        kind: 'mqtt-client',
        content: 'AA==',
        password: 4711,
      },
      compileJsonSchema,
    ),
  ).toThrow('The parameters do not fit "uploadcertificate": password must be text.');
});
