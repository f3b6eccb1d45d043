/** Anything shorter turns up in ordinary data all the time, and removing it would only give it away. */
const MIN_SECRET_LENGTH = 4;
const MIN_BASE64_LENGTH = 8;
const BYTES_PER_CHUNK = 8_192;

export function toBase64(text: string): string {
  const bytes = new TextEncoder().encode(text);
  let binary = '';
  for (let at = 0; at < bytes.length; at += BYTES_PER_CHUNK)
    binary += String.fromCharCode(...bytes.subarray(at, at + BYTES_PER_CHUNK));
  return btoa(binary);
}

/** Within longer base64, a text has one of three spellings, by how many bytes come before it. */
function inBase64(secret: string): string[] {
  const { length } = new TextEncoder().encode(secret);
  const within = [0, 1, 2].map((before) =>
    toBase64(' '.repeat(before) + secret).slice(
      Math.ceil((before * 4) / 3),
      Math.floor(((before + length) * 4) / 3),
    ),
  );
  const whole = toBase64(secret);
  return [whole, whole.replace(/=+$/, ''), ...within]
    .filter((spelling) => spelling.length >= MIN_BASE64_LENGTH)
    .flatMap((spelling) => [spelling, spelling.replaceAll('+', '-').replaceAll('/', '_')]);
}

/** The texts to look for, once escapes have been undone. */
export function spellingsOf(given: string): string[] {
  // The lines around a PEM key are no secret, and their words are those of any message about a key.
  const secret = given.replace(/^-----BEGIN [A-Z ]+-----\r?\n|\r?\n-----END [A-Z ]+-----\s*$/g, '');
  return [
    secret,
    secret.replaceAll(' ', '+'),
    secret.replace(/\s+/g, ' ').trim(),
    secret.toLowerCase(),
    secret.toUpperCase(),
    ...inBase64(secret),
  ].filter((spelling) => spelling.length >= MIN_SECRET_LENGTH);
}
