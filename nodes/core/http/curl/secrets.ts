import { isObject, type Json, type JsonObject } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';

/** A secret that a connection of this type could hold. */
export interface Credential {
  /** Where it stood, such as "the header Authorization". */
  place: string;
  type: string;
  fields: JsonObject;
}

const SECRET_NAME =
  /(^|_)(auth|authorization|authentication|cookie|credentials?|jwt|pass|passphrase|pwd|session(id)?|sid|sig|signature|[cx]srf)(_|$)|(token|secret|passw(or)?d|apikey)$|(^|(api|access|secret|private|subscription|functions|app|application|client|license|master)_)key$/;
const PAGING_NAME = /(page|next|continuation|sync|skip)_?token$/;
const SECRET_VALUE =
  /^(bearer\s+\S+$|eyJ[\w-]+\.[\w-]+\.|(sk|rk|pat|gh[pousr]|xox[abp]|glpat)[-_][\w-]{16,}$|AKIA[A-Z\d]{16}$)/i;

/** By its name or its look. No rule finds every secret, so the importer asks people to look too. */
function isSecret(name: string, value: string): boolean {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/_$/, '');
  return value !== '' && !PAGING_NAME.test(words) && (SECRET_NAME.test(words) || SECRET_VALUE.test(value));
}

export function decoded(text: string): string {
  return new URLSearchParams(`_=${text}`).get('_') ?? '';
}

/** Takes secrets out of the parts of a request, and remembers what it took. */
export class SecretSieve {
  readonly credentials: Credential[] = [];
  readonly blanked: string[] = [];

  basic(username: string, password: string): void {
    // Many services take their key as the user name, which a basic connection would show.
    const header = (): string =>
      `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:`)))}`;
    this.credentials.push({
      place: 'the user name and password',
      ...(password
        ? { type: 'http.basic', fields: { username, password } }
        : { type: 'http.header', fields: { header: 'Authorization', value: header() } }),
    });
  }

  keepsHeader(header: string, value: string): boolean {
    if (!isSecret(header, value)) return true;
    const isBearer = /^authorization$/i.test(header) && /^bearer\s/i.test(value);
    this.credentials.push({
      place: `the header ${header}`,
      ...(isBearer
        ? { type: 'http.bearer', fields: { token: value } }
        : { type: 'http.header', fields: { header, value } }),
    });
    return false;
  }

  keepsParameter(pair: string): boolean {
    const [[parameter, value] = ['', '']] = new URLSearchParams(pair);
    if (!isSecret(parameter, value)) return true;
    this.credentials.push({
      place: `the parameter ${parameter}`,
      type: 'http.query',
      fields: { parameter, value },
    });
    return false;
  }

  private blank(name: string): '' {
    this.blanked.push(`the body's field ${name}`);
    return '';
  }

  value(value: Json, name = ''): Json {
    if (Array.isArray(value)) return value.map((item) => this.value(item, name));
    if (isObject(value))
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.value(item, key)]));
    const isText = typeof value === 'string' || isNumeric(value);
    return isText && isSecret(name, String(value)) ? this.blank(name) : value;
  }

  /** For a body that stays text: fields of JSON, elements of XML, and pairs of a form. */
  text(body: string): string {
    const spellings = [
      /("([\w.-]{1,100})"\s*:\s*")((?:\\.|[^"\\])*)/g,
      /(<([\w:.-]{1,100})(?:\s[^<>]*)?>)([^<]*)/g,
      /((?:^|&)([\w.%-]{1,100})=)([^&\s]*)/g,
    ];
    return spellings.reduce(
      (text, spelling) =>
        text.replace(spelling, (whole, before: string, name: string, value: string) =>
          isSecret(name, value.trim()) ? before + this.blank(name) : whole,
        ),
      body,
    );
  }
}
