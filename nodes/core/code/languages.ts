import type { FormHint } from '@/model/form-hints';

export const LANGUAGES = ['javascript', 'python'] as const;
export type Language = (typeof LANGUAGES)[number];

export const LANGUAGE_NAMES: Record<Language, string> = { javascript: 'JavaScript', python: 'Python' };

/** What the editor shows, and what runs, until someone writes code. */
export const STARTERS: Record<Language, string> = {
  javascript: `// "input" is what the node before put out.
// console.log() writes to this step's log.
const result = input;

return result;
`,
  python: `# "input" is what the node before put out.
# print() writes to this step's log.
result = input

return result
`,
};

/** For the fields `language` and `code` of an object. */
export const CODE_HINTS: Record<'language' | 'code', FormHint> = {
  language: { options: LANGUAGE_NAMES },
  code: { code: { syntax: 'javascript', from: 'language', starters: STARTERS } },
};
