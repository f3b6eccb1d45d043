import { z } from 'zod';
import { flag, textTemplate } from '@/model/fields';

function selector(): z.ZodString {
  return textTemplate().min(1).describe('CSS, `text=` and what the element says, or XPath.');
}

const frame = textTemplate().min(1).optional().describe('The selector of the frame that the element is in.');

function kind<const Name extends string>(name: Name, description: string): { action: z.ZodLiteral<Name> } {
  return { action: z.literal(name).describe(description) };
}

export const browserAction = z.discriminatedUnion('action', [
  z.strictObject({
    ...kind('navigate', 'Opens a page.'),
    url: textTemplate().min(1).describe('Values are percent-encoded, unless their block begins the URL.'),
  }),
  z.strictObject(kind('signIn', "Opens the connection's sign-in page, and signs in.")),
  z.strictObject({ ...kind('click', 'Clicks an element.'), selector: selector(), frame }),
  z
    .strictObject({
      ...kind('type', "Replaces a field's text."),
      selector: selector(),
      text: textTemplate().optional().describe('What to type.'),
      secret: z
        .enum(['username', 'password'])
        .optional()
        .describe("Instead of `text`: this part of the node's connection."),
      submit: flag(false, 'Presses Enter afterwards.'),
      frame,
    })
    .refine(
      ({ text, secret }) => (text === undefined) !== (secret === undefined),
      'needs either text or secret',
    ),
  z.strictObject({
    ...kind('select', 'Chooses from a drop-down list.'),
    selector: selector(),
    option: textTemplate().describe("The option's value or its label."),
    frame,
  }),
  z
    .strictObject({
      ...kind('wait', 'Waits for an element, or for a time.'),
      selector: selector().optional(),
      until: z.enum(['visible', 'hidden']).default('visible').describe('What the element must be.'),
      seconds: z.number().min(0).max(300).optional().describe('Instead of `selector`: how long to wait.'),
      frame,
    })
    .refine(
      (wait) => (wait.selector === undefined) !== (wait.seconds === undefined),
      'needs either selector or seconds',
    ),
  z
    .strictObject({
      ...kind('extract', 'Reads an element into `data`.'),
      name: z.string().min(1).max(200).describe('The field of `data` to put it in.'),
      selector: selector(),
      read: z
        .enum(['text', 'html', 'attribute', 'table'])
        .default('text')
        .describe(
          'The `text` of a form field is its value, or empty for a box that is not ticked. A `table` gives rows keyed by its first.',
        ),
      attribute: z.string().min(1).max(200).optional().describe("The attribute's name."),
      all: flag(false, 'Gives a list of all that match, which may be none.'),
      frame,
    })
    .refine(({ read, attribute }) => (read === 'attribute') === (attribute !== undefined), {
      path: ['attribute'],
      error: 'is needed when an attribute is read, and only then',
    }),
  z.strictObject({
    ...kind('screenshot', 'Puts out a picture of the page, as a PNG file.'),
    name: textTemplate().min(1).optional().describe("The file's name. Without it, `screenshot.png`."),
    selector: selector().optional(),
    fullPage: flag(false, 'Takes in what is below the window too.'),
    frame,
  }),
]);

export type BrowserAction = z.infer<typeof browserAction>;
export type ActionOf<Name extends BrowserAction['action']> = Extract<BrowserAction, { action: Name }>;
