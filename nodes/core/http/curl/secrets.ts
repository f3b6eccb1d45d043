import { isObject, type Json, type JsonObject, mapValues } from '@/lib/json';
import { isNumeric } from '@/lib/long-number';
import { isSecret } from '@/lib/redaction/credentials';
import { toBase64 } from '@/lib/redaction/spellings';

/** A secret that a connection of this type could hold. */
export interface Credential {
  /** Where it stood, such as "the header Authorization". */
  place: string;
  type: string;
  fields: JsonObject;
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
    this.credentials.push({
      place: 'the user name and password',
      ...(password
        ? { type: 'http.basic', fields: { username, password } }
        : {
            type: 'http.header',
            fields: { header: 'Authorization', value: `Basic ${toBase64(`${username}:`)}` },
          }),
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
    if (isObject(value)) return mapValues(value, (item, key) => this.value(item, key));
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
