import { z } from 'zod';
import { blockFields, checkBlockChoice, exampleOfChoice } from '@/formats/schemas/fields';
import { choice } from '@/model/fields';
import { LIMITS } from '@/model/limits';
import { defineNode, HEAVY_WORK } from '@/model/node-definition';
import { DEFAULT_PORT, ERROR_PORT } from '@/model/ports';
import { displayName } from '@/model/process-file';
import { CODE_HINTS, LANGUAGE_NAMES, LANGUAGES } from './languages';

const MAX_PORTS = 20;

const portName = displayName().refine(
  (port) => port !== ERROR_PORT,
  'cannot be "error", which is the port for failures of this node',
);

export const codeNode = defineNode({
  type: 'code',
  title: 'Code',
  family: 'Data',
  icon: 'code',
  description:
    'Runs JavaScript or Python in a [sandbox](../guide/code.md), with no files, network or environment. It has 30 s, or ' +
    "up to 5 minutes by the step's timeout.",
  output: 'What the code returns. With `ports`, each port gets the field of that name, unless it is nil.',
  // It touches nothing outside the run, but may take minutes, which no other step should have to wait out.
  ...HEAVY_WORK,
  config: z
    .strictObject({
      language: choice(LANGUAGES).default('javascript').describe('What the code is written in.'),
      code: z
        .string()
        .max(LIMITS.codeCharacters)
        .optional()
        .describe(
          'It reads `input` and returns the output. `{{ }}` means nothing here. Without it, the input passes on.',
        ),
      ports: z
        .array(portName)
        .max(MAX_PORTS)
        .refine((ports) => new Set(ports).size === ports.length, 'must not name a port twice')
        .optional()
        .describe(
          'Ports in place of `out`. The code returns an object with a field for each one that is to deliver.',
        ),
      ...blockFields('What the code returns, for each port, must fit it.'),
    })
    .superRefine(checkBlockChoice),
  example: { language: 'python', code: 'return {"total": sum(line["price"] for line in input["lines"])}' },
  exampleOutput: exampleOfChoice,
  ports: ({ ports = [] }) => (ports.length > 0 ? ports : [DEFAULT_PORT]),
  choosesPortsFreely: ({ ports }) => Boolean(ports?.length),
  summary({ language, code }) {
    const lines = code?.trim().split('\n').length;
    return `${LANGUAGE_NAMES[language]}${lines ? `, ${lines} ${lines === 1 ? 'line' : 'lines'}` : ''}`;
  },
  form: {
    fields: { ...CODE_HINTS, ports: { item: 'port' }, schema: { label: 'Schema of the output' } },
  },
});
