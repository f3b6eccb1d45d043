import { z } from 'zod';
import { bareTemplate } from '@/model/fields';
import { formHints } from '@/model/form-hints';

export const STORED_PREFIX = 'stored:';

const MAX_REFERENCES = 100;
const BARE_EXPRESSION = /^input(\[|\.files\b)/;
const WAYS =
  "a name or pattern among the input's files, such as `*.pdf`; an expression such as " +
  '`{{ input.files.mail }}` for those of an earlier node; or `stored:` and the name of one on the Files page';

/** "Which file", for `chosenFile` and `filesToRead`. `unset` is what it means when empty, such as "The input's table". */
export function whichFile(unset = "The input's only file"): z.ZodOptional<z.ZodType<string>> {
  return bareTemplate(BARE_EXPRESSION)
    .optional()
    .describe(`${unset}, unless this is ${WAYS}.`)
    .register(formHints, { placeholder: unset });
}

/** "Which files", for `chosenFiles`. `purpose` is a sentence, such as "The files to attach." */
export function whichFiles(purpose: string): z.ZodOptional<z.ZodArray<z.ZodType<string>>> {
  return z
    .array(bareTemplate(BARE_EXPRESSION))
    .max(MAX_REFERENCES)
    .optional()
    .describe(`${purpose} Each is ${WAYS}.`)
    .register(formHints, { item: 'file' });
}
