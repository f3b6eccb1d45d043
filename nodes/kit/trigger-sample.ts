import type { z } from 'zod';
import type { Json } from '@/lib/json';
import { anyJson } from '@/model/fields';
import { formHints } from '@/model/form-hints';

export function sampleInput(): z.ZodOptional<z.ZodType<Json, Json>> {
  return anyJson()
    .optional()
    .describe("A typical input. The process's page offers it for trying the process.")
    .register(formHints, {
      control: 'sample',
      description: 'A typical input. The nodes after this one are tried with it.',
    });
}
