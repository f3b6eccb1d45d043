import { z } from 'zod';
import { textTemplate } from '@/model/fields';
import { formHints } from '@/model/form-hints';

export const STORED_PREFIX = 'stored:';

const MAX_REFERENCES = 100;
const BARE_EXPRESSION = /^input(\[|\.files\b)/;
const WAYS =
  "a name or pattern among the input's files, such as `*.pdf`; an expression such as " +
  '`{{ input.files.mail }}` for those of an earlier node; or `stored:` and the name of one on the Files page';

function fileReference(): z.ZodType<string> {
  const braced = (given: unknown): unknown =>
    typeof given === 'string' && !given.includes('{{') && BARE_EXPRESSION.test(given)
      ? `{{ ${given} }}`
      : given;
  return z.preprocess(braced, textTemplate().min(1));
}

/** "Which file", for `chosenFile` and `filesToRead`. `unset` is what it means when empty, such as "The input's table". */
export function whichFile(unset = "The input's only file"): z.ZodOptional<z.ZodType<string>> {
  const schema = fileReference().optional().describe(`${unset}, unless this is ${WAYS}.`);
  formHints.add(schema, { placeholder: unset });
  return schema;
}

/** "Which files", for `chosenFiles`. `purpose` is a sentence, such as "The files to attach." */
export function whichFiles(purpose: string): z.ZodOptional<z.ZodArray<z.ZodType<string>>> {
  const schema = z
    .array(fileReference())
    .max(MAX_REFERENCES)
    .optional()
    .describe(`${purpose} Each is ${WAYS}.`);
  formHints.add(schema, { item: 'file' });
  return schema;
}
