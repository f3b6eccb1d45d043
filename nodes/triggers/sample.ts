import type { z } from 'zod';
import { anyJson } from '@/model/fields';
import { formHints } from '@/model/form-hints';
import type { Json } from '@/model/json';

export function sampleInput(): z.ZodOptional<z.ZodType<Json, Json>> {
  return anyJson()
    .optional()
    .describe("A typical input. The process's page offers it for trying the process.")
    .register(formHints, {
      control: 'sample',
      description: 'A typical input. The nodes after this one are tried with it.',
    });
}
