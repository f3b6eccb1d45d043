import { isUtf8 } from 'node:buffer';
import type { Email } from 'postal-mime';
import { cleanFileName } from '@/lib/file-names';
import { grouped, LIMITS } from '@/model/limits';
import { type Envelope, envelopeOf } from './envelope';
import type { ReadingOptions } from './fields';
import { plainTextOf } from './plain-text';

interface Attachment {
  name: string;
  mediaType: string;
  content: Uint8Array;
  /** Shown in the text, as a logo is. */
  inline: boolean;
}

/** Something of a mail that is missing or damaged. `name` is that of its attachment, if it is about one. */
type Problem = { name: string | null; message: string };

export interface Mail {
  envelope: Envelope;
  body: string;
  html: string;
  attachments: Attachment[];
  problems: Problem[];
}

const ENCRYPTED = /^(multipart\/encrypted|application\/(x-)?pkcs7-mime)/i;

function contentTypeOf({ headers }: Email): string {
  return headers.find(({ key }) => key === 'content-type')?.value ?? '';
}

function attachmentsOf({ attachments }: Email): Attachment[] {
  return attachments.map(({ filename, mimeType, content, disposition, related }) => ({
    name: cleanFileName(filename ?? '', mimeType),
    mediaType: mimeType,
    content: typeof content === 'string' ? Buffer.from(content) : new Uint8Array(content),
    // Apple Mail calls every PDF inline, so only a part that the HTML shows counts as one.
    inline: related === true && disposition !== 'attachment',
  }));
}

/** The parser takes what there is of a mail that has lost its end, and says nothing. */
function isCutOff(email: Email, source: Buffer): boolean {
  const [, quoted, bare] =
    /^multipart\/.*?boundary\s*=\s*(?:"([^"]+)"|([^\s;]+))/is.exec(contentTypeOf(email)) ?? [];
  const boundary = quoted ?? bare;
  return boundary !== undefined && source.lastIndexOf(`--${boundary}--`) < 0;
}

/** Headers cannot declare a charset for raw bytes, so for any but UTF-8 the parser guesses. */
function hasGuessedHeaders(source: Buffer): boolean {
  const ends = ['\n\r\n', '\n\n'].map((blank) => source.indexOf(blank)).filter((index) => index >= 0);
  return !isUtf8(source.subarray(0, Math.min(source.length, ...ends)));
}

function damageOf(email: Email, source: Buffer, attachments: Attachment[]): Problem[] {
  const problems: Problem[] = [];
  const report = (message: string, name: string | null = null): void => void problems.push({ name, message });
  if (ENCRYPTED.test(contentTypeOf(email)))
    report('The mail is encrypted, or sealed by S/MIME, so its text cannot be read.');
  if (isCutOff(email, source)) {
    const name = attachments.at(-1)?.name ?? null;
    const lost = name === null ? 'its text' : `the attachment "${name}"`;
    report(`The mail is cut off, so ${lost} may be incomplete.`, name);
  }
  if ([email.subject, email.text, email.html].some((text) => text?.includes('\uFFFD')))
    report('The mail is not in the charset that it declares, so some of its characters became "\uFFFD".');
  if (hasGuessedHeaders(source))
    report("The mail's headers are not UTF-8, so its subject and names may be misspelled.");
  for (const { name, content } of attachments)
    if (content.length === 0) report(`The attachment "${name}" is empty.`, name);
  return problems;
}

/** Inline pictures go last, so that the first attachment is the document and not a logo. */
function withinLimits(all: Attachment[], maxSize: number): Pick<Mail, 'attachments' | 'problems'> {
  const ordered = all.toSorted((a, b) => Number(a.inline) - Number(b.inline));
  const attachments: Attachment[] = [];
  const problems: Problem[] = [];
  for (const attachment of ordered) {
    const { name, content } = attachment;
    const leaveOut = (reason: string): void =>
      void problems.push({ name, message: `The attachment "${name}" was left out: ${reason}.` });
    if (content.length > maxSize)
      leaveOut(`it has ${grouped(content.length)} bytes, and the limit is ${grouped(maxSize)}`);
    else if (attachments.length >= LIMITS.mailAttachments)
      leaveOut(`a mail gives at most ${LIMITS.mailAttachments} files`);
    else attachments.push(attachment);
  }
  return { attachments, problems };
}

function tidy(text: string | undefined): string {
  return text?.replace(/\r\n?/g, '\n').trim() ?? '';
}

/** The one reader of MIME. It throws only if the mail's structure is past the parser's limits. */
export async function readMail(
  source: Uint8Array,
  options: Omit<ReadingOptions, 'separateAttachments'>,
): Promise<Mail> {
  const { default: PostalMime } = await import('postal-mime');
  const email = await PostalMime.parse(source);
  const all = attachmentsOf(email);
  const { attachments, problems } = withinLimits(all, options.attachmentMaxSize);
  problems.unshift(...damageOf(email, Buffer.from(source.buffer, source.byteOffset, source.length), all));

  /** A text too long for an output goes on whole as a file. */
  function bounded(text: string, name: string, mediaType: string): string {
    if (text.length <= LIMITS.mailTextCharacters) return text;
    attachments.push({ name, mediaType, content: Buffer.from(text), inline: false });
    const message = `The text was cut at ${grouped(LIMITS.mailTextCharacters)} characters, and is whole in "${name}".`;
    problems.push({ name, message });
    return text.slice(0, LIMITS.mailTextCharacters).toWellFormed();
  }

  const text = bounded(tidy(email.text), 'body.txt', 'text/plain');
  const html = bounded(tidy(email.html), 'body.html', 'text/html');
  const body = text || (html && options.convertToPlainText ? tidy(await plainTextOf(html)) : html);
  return { envelope: envelopeOf(email), body, html, attachments, problems };
}
