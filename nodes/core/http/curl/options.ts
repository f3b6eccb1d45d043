import { Refusal } from '@/model/errors';

/** An option by its long name. An argument that is no option's has the name `url`. */
export type CurlOption = { name: string; value: string };

const SHORT_NAMES: Record<string, string> = {
  A: 'user-agent',
  b: 'cookie',
  c: 'cookie-jar',
  d: 'data',
  D: 'dump-header',
  e: 'referer',
  E: 'cert',
  F: 'form',
  G: 'get',
  H: 'header',
  I: 'head',
  k: 'insecure',
  K: 'config',
  m: 'max-time',
  o: 'output',
  r: 'range',
  T: 'upload-file',
  u: 'user',
  U: 'proxy-user',
  w: 'write-out',
  x: 'proxy',
  X: 'request',
};

const TAKES_VALUE = new RegExp(
  '^(data(-.+)?|form(-string)?|json|header|request|url(-query)?|user(-agent)?|cookie(-jar)?|referer|oauth2-bearer|' +
    'upload-file|output|dump-header|write-out|config|range|resolve|connect-to|aws-sigv4|limit-rate|interface|ciphers|' +
    '(max|retry)-(time|redirs|delay|max-time|filesize)|retry|connect-timeout|(no)?proxy(-user|-header)?|' +
    '(cert|key)(-type)?|cacert|capath|pass|unix-socket)$',
);

export function readOptions(words: string[]): CurlOption[] {
  const rest = words.toReversed();
  const options: CurlOption[] = [];
  const add = (name: string, attached: string | undefined): void => {
    const value = TAKES_VALUE.test(name) ? (attached ?? rest.pop()) : '';
    if (value === undefined) throw new Refusal('BAD_INPUT', `The option --${name} lacks its value.`);
    options.push({ name, value });
  };

  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    const [, long, attached] = /^--([\w.-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (long) add(long, attached);
    else if (!word.startsWith('-')) add('url', word);
    else {
      // Short options may stand together, as in -sSLXPOST.
      for (let at = 1; at < word.length; at += 1) {
        const name = SHORT_NAMES[word.charAt(at)] ?? '';
        add(name, word.slice(at + 1) || undefined);
        if (TAKES_VALUE.test(name)) break;
      }
    }
  }
  return options;
}
