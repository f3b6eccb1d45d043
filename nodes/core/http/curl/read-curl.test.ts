import { expect, test } from 'vitest';
import { startTarget } from '@/testing/http-target';
import { oneNode } from '@/testing/one-node';
import { readCurl } from './read-curl';

const http = oneNode('http');

const BASH = String.raw`curl 'https://erp.example.com/orders?f\[id\]=1&q=a%20b' \
  -H 'content-type: application/json' \
  -H 'sec-ch-ua: "Chromium";v="140"' \
  -H 'authorization: Bearer hush' \
  --data-raw $'{"name":"O\'Brien\u0021 \\"ü\\"",\n"n":1}' \
  --compressed`;

const COMMAND_PROMPT = String.raw`curl ^"https://erp.example.com/orders?f^\^[id^\^]=1^&q=a^%^20b^" ^
  -H ^"content-type: application/json^" ^
  -H ^"sec-ch-ua: ^\^"Chromium^\^";v=^\^"140^\^"^" ^
  -H ^"authorization: Bearer hush^" ^
  --data-raw ^"^{^\^"name^\^":^\^"O'Brien^! ^\^\^\^"^ü^\^\^\^"^\^",^

^\^"n^\^":1^}^"`;

const POWERSHELL = [
  'curl.exe -sSLXPOST "https://erp.example.com/orders?f[id]=1&q=a%20b"',
  '--header "content-type: application/json" --oauth2-bearer hush',
  String.raw`-d "{\"name\":\"O'Brien! \\\"ü\\\"\",\"n\":1}"`,
].join(' `\n  ');

test.for([
  ['bash', BASH],
  ['bash, with a prompt, a BOM and CRLF', `\uFEFF$ ${BASH.replaceAll('\n', '\r\n')} | jq .\r\n`],
  ['the command prompt', COMMAND_PROMPT],
  ['the command prompt, with CRLF', COMMAND_PROMPT.replaceAll('\n', '\r\n')],
  ['PowerShell', POWERSHELL],
])('a command for %s', ([, command]) => {
  const { config, credential, notes } = readCurl(command);
  expect(config).toEqual({
    method: 'POST',
    url: 'https://erp.example.com/orders?f[id]=1&q=a%20b',
    headers: { 'content-type': 'application/json' },
    bodyType: 'json',
    body: { name: 'O\'Brien! "ü"', n: 1 },
  });
  expect([credential.type, credential.fields, notes]).toEqual(['http.bearer', { token: 'Bearer hush' }, []]);
});

test.for([
  [
    '-d a=1 --data-urlencode "b=x&y" -d a=2',
    { method: 'POST', bodyType: 'form', body: { a: ['1', '2'], b: 'x&y' } },
  ],
  ['-G -d a=1 -m 5', { method: 'GET', url: 'https://a.example/?a=1' }],
  ['-I', { method: 'HEAD' }],
  ['-T scan.pdf', { method: 'PUT', bodyType: 'file' }],
  ['-H ‘X-Note: a b’', { headers: { 'X-Note': 'a b' } }],
  ['--data-raw "{""a"":""""}"', { body: { a: '' } }],
  ['-F note=hi -F scan=@a.pdf', { bodyType: 'multipart', body: { note: 'hi' }, files: [{ field: 'scan' }] }],
  [
    String.raw`-H 'Content-Type: multipart/form-data; boundary=B' --data-raw $'--B\r\nContent-Disposition: form-data; name="note"\r\n\r\nhi\r\n--B\r\nContent-Disposition: form-data; name="scan"; filename="a.pdf"\r\n\r\n\r\n--B--\r\n'`,
    { bodyType: 'multipart', body: { note: 'hi' }, files: [{ field: 'scan' }] },
  ],
])('%s', ([options, expected]) => {
  const { config } = readCurl(`curl https://a.example ${options}`);
  expect(config).toMatchObject(expected);
  expect(http.problems(config)).toEqual([]);
});

test.for([
  'https://me:hush@a.example',
  'https://a.example -u me:hush',
  'https://a.example -u hush:',
  'https://a.example?api_key=hush',
  'https://a.example -G -d access_token=hush',
  'https://a.example -H "X-API-Key: hush" -b "id=hush" -H "X-CSRFToken: hush" -e "https://a.example/?code=hush"',
  'https://a.example -H "X-Who: eyJhush.hush.hush"',
  'https://a.example -d client_secret=hush',
  'https://a.example -F password=hush',
  `https://a.example --json '{"user":{"apiKey":"hush"}}'`,
  `https://a.example --json '{"id":9223372036854775807,"token":"hush"}'`,
  'https://a.example -H "Content-Type: text/xml" -d "<a><s:Password t=1>hush</s:Password></a>"',
])('the secret of %s stays out of the process, and is told of', (command) => {
  const { config, credential, notes } = readCurl(`curl ${command}`);
  expect(JSON.stringify([config, notes])).not.toContain('hush');
  expect(credential ?? notes[0]).toBeDefined();
});

test.for(['{"id":9223372036854775807,"a":{"b":"{{ x }}"}}', '{"note":"{{ x }}","author":"me","key2":1}'])(
  'the node sends %s as curl would',
  async (body) => {
    await using target = await startTarget();
    await http.output(readCurl(`curl ${target.url}/a?pageToken=1 --json '${body}'`).config);
    expect(target.calls).toMatchObject([{ method: 'POST', url: '/a?pageToken=1', body }]);
  },
);

test('JSON with long numbers is JSON, also where the command gives no type', async () => {
  await using target = await startTarget();
  const body = '{"id":7300000000000000123,"total":99999999999999.99}';
  await http.output(readCurl(`curl ${target.url} -d '${body}'`).config);
  expect(target.calls).toMatchObject([{ body, headers: { 'content-type': 'application/json' } }]);
});

test.for([
  ['wget https://a.example', 'begins with “curl”'],
  ['Invoke-WebRequest -Uri "https://a.example"', 'Copy as cURL'],
  ["curl 'https://a.example", 'ends inside a quote'],
  ['curl ftp://a.example', 'no http or https URL'],
  ['curl https://a.example -H', '--header lacks its value'],
])('%s is refused', ([command, message]) => {
  expect(() => readCurl(command)).toThrow(message);
});
