import { isObject, type Json, type JsonObject, mapValues } from '../json';
import { REDACTED } from './spans';

const SECRET_NAME =
  /(^|_)(auth|authorization|authentication|cookie|credentials?|jwt|pass|passphrase|pwd|session(id)?|sid|sig|signature|[cx]srf)(_|$)|(token|secret|passw(or)?d|apikey)$|(^|(api|access|secret|private|subscription|functions|app|application|client|license|master)_)key$/;
const PAGING_NAME = /(page|next|continuation|sync|skip)_?token$/;
const SECRET_VALUE =
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY|^(bearer\s+\S+$|eyJ[\w-]+\.[\w-]+\.|(sk|rk|pat|gh[pousr]|xox[abp]|glpat)[-_][\w-]{16,}$|AKIA[A-Z\d]{16}$)/i;

/** By its name or its look. No rule finds every secret. */
export function isSecret(name: string, value: string): boolean {
  const words = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/_$/, '');
  return value !== '' && !PAGING_NAME.test(words) && (SECRET_NAME.test(words) || SECRET_VALUE.test(value));
}

/** For headers, settings and the like, at any depth. A switch is no secret, whatever it is called. */
export function maskFields(fields: JsonObject): JsonObject {
  const masked = (value: Json, name: string): Json => {
    if (Array.isArray(value)) return value.map((item) => masked(item, name));
    if (isObject(value)) return maskFields(value);
    return value !== null && typeof value !== 'boolean' && isSecret(name, String(value)) ? REDACTED : value;
  };
  return mapValues(fields, masked);
}

/** Masks the user with its password, and parameters in the query or the fragment. The rest keeps its spelling. */
export function maskUrl({ href }: URL): string {
  return href.replace(/(?<=^\w+:\/\/)[^/]*(?=@)/, REDACTED).replace(/[?#].*/, (parameters) =>
    parameters.replace(/[^?#&][^#&]*/g, (pair) => {
      const [[name, value] = ['', '']] = new URLSearchParams(pair);
      return isSecret(name, value) ? pair.slice(0, pair.indexOf('=') + 1) + REDACTED : pair;
    }),
  );
}
