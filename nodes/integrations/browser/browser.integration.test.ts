import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { ClientPool } from '@/domain/resources/connections/client-pool';
import { openNetwork } from '@/domain/resources/outbound/network';
import { readAllowances } from '@/domain/resources/outbound/policy';
import { openProxy } from '@/domain/resources/outbound/proxy';
import { Cancellation } from '@/engine/flow/cancellation';
import { givenConnection } from '@/testing/given-connection';
import { single } from '@/testing/graph';
import { startTarget } from '@/testing/http-target';
import { runFile, singletons } from '@/testing/memory';
import { signInTester } from './connection.tester';

const network = openNetwork({ allowed: readAllowances('127.0.0.1'), reserved: [], ownAddresses: [] });
const clients = new ClientPool(network);
afterAll(() => clients.close());

const TRICKY = 'O\'Brien"; --';

function visit(actions, { config, input = {}, services, ...options } = {}) {
  const file = single('browser', { actions, actionTimeoutSeconds: 60, ...config }, { timeoutSeconds: 170 });
  return runFile(file, input, { services: { clients, ...services }, ...options });
}

/** `pages` maps a path to its HTML, or to a function that gives it or answers by itself. */
function startSite(pages) {
  return startTarget((call, response) => {
    const page = pages[call.url.split('?')[0]];
    const html = typeof page === 'function' ? page(call, response) : page;
    if (!response.headersSent)
      response
        .writeHead(html ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' })
        .end(html ?? 'None');
  });
}

const open = (url) => ({ action: 'navigate', url });
const read = (name, selector, more) => ({ action: 'extract', name, selector, ...more });

test('fills in a form, reads the answer and takes a picture', async () => {
  await using site = await startSite({
    '/': `<form action=/found onsubmit="return confirm('Sure?')"><input name=who><select name=dock><option>1<option value=2>North</select>
      <button hidden>${TRICKY}</button><button>${TRICKY}</button></form>`,
    '/found': `<title>Found</title><a href=/a>A</a><a href=/b>B</a><iframe src=/inner></iframe>
      <table><tr><th>SKU<th>Qty<tr><td>007<td>2</table>
      <script>setTimeout(() => document.body.insertAdjacentHTML('beforeend', '<p> Ready </p>'), 50)</script>`,
    '/inner': '<input value=inside>',
  });
  const { output, error, filesOf } = await visit(
    [
      open(site.url),
      { action: 'type', selector: '[name=who]', text: '{{ who }}' },
      { action: 'select', selector: 'select', option: 'North' },
      { action: 'click', selector: 'text={{ who }}' },
      { action: 'wait', selector: 'p' },
      read('status', 'p'),
      read('links', 'a', { read: 'attribute', attribute: 'href', all: true }),
      read('lines', 'table', { read: 'table' }),
      read('framed', 'input', { frame: 'iframe' }),
      { action: 'screenshot', name: 'proof', fullPage: true },
    ],
    { input: { who: TRICKY } },
  );
  expect(error).toBeNull();
  expect(output).toEqual({
    url: `${site.url}/found?${new URLSearchParams({ who: TRICKY, dock: '2' })}`,
    title: 'Found',
    data: { status: 'Ready', links: ['/a', '/b'], lines: [{ SKU: '007', Qty: '2' }], framed: 'inside' },
  });
  const [{ name, bytes }] = filesOf('it');
  expect([name, Buffer.from(bytes).toString('latin1', 1, 4)]).toEqual(['proof.png', 'PNG']);
});

test('what a page fetches after it has loaded, or after a click, is waited for', async () => {
  await using site = await startSite({
    '/': `<ul></ul><button onclick="more()">More</button>
      <script>const more = async () => { const row = await (await fetch('/row')).text(); document.querySelector('ul').innerHTML += row }; more()</script>`,
    '/row': (_call, response) => {
      response.writeHead(200).write('<li>');
      setTimeout(() => response.end('A'), 600);
    },
  });
  const { output } = await visit([
    open(site.url),
    read('first', 'li', { all: true }),
    { action: 'click', selector: 'button' },
    read('second', 'li', { all: true }),
    read('none', 'p', { all: true }),
  ]);
  expect(output.data).toEqual({ first: ['A'], second: ['A', 'A'], none: [] });
});

test('merged cells keep their columns, and fields give what is chosen', async () => {
  await using site = await startSite({
    '/': `<table><tr><td>Layout<td><div id=orders><table><tr><th>Order<th>SKU<th>Qty
      <tr><td rowspan=2>1042<td>A<td rowspan=0>2<tr><td>B<tbody><tr><td colspan=2>Total<td>4</table></div></table>
      <input type=checkbox value=held><input type=checkbox value=paid checked>
      <select multiple><option selected>1<option>2<option selected>3</select>`,
  });
  const { output } = await visit([
    open(site.url),
    read('lines', '#orders', { read: 'table' }),
    read('ticks', 'input', { all: true }),
    read('docks', 'select'),
  ]);
  expect(output.data).toEqual({
    lines: [
      { Order: '1042', SKU: 'A', Qty: '2' },
      { Order: '1042', SKU: 'B', Qty: '2' },
      { Order: 'Total', SKU: 'Total', Qty: '4' },
    ],
    ticks: ['', 'paid'],
    docks: '1, 3',
  });
});

test('a step finds no cookie or storage of the one before', async () => {
  await using site = await startSite({
    '/': '<p></p><script>document.querySelector("p").append(document.cookie + localStorage.length); document.cookie = localStorage.a = "a=1"</script>',
  });
  const twice = [open(site.url), read('first', 'p'), open(site.url), read('second', 'p')];
  for (const _step of [1, 2])
    expect((await visit(twice)).output.data).toEqual({ first: '0', second: 'a=11' });
});

test('a failure names its action', async () => {
  await using site = await startSite({ '/': '<p>Hello', '/long': '<p style=height:12000px>' });
  const failure = async (...actions) => (await visit(actions)).error.message;
  expect(await failure(open(`${site.url}/gone?key=hush`))).toBe(
    `Action 1 (navigate): ${site.url}/gone answered 404.`,
  );
  expect(await failure(open(`file://${import.meta.filename}`))).toMatch('is not an http or https URL');
  expect(await failure(open(site.url), { action: 'type', selector: 'p', text: 'a' })).toMatch(
    /^Action 2 \(type p\): Element is not an <input>/,
  );
  expect(await failure(open(site.url), read('rows', 'p', { read: 'table' }))).toMatch('is not a table');
  expect(await failure(open(`${site.url}/long`), { action: 'screenshot', fullPage: true })).toMatch(
    'the limit is 2,560 by 10,000',
  );
  const impatient = await visit([open(site.url), { action: 'click', selector: '#none' }], {
    config: { actionTimeoutSeconds: 0.5 },
  });
  expect(impatient.error).toMatchObject({
    code: 'BROWSER_TIMEOUT',
    message: expect.stringContaining('Gave up after 0.5 s'),
  });
});

test('a retry does not click again, but does look again for what never came', async () => {
  await using site = await startSite({ '/': '<a href=/order>Order</a>', '/order': '<p>Ordered' });
  async function attemptsOf(selector) {
    const actions = [open(site.url), { action: 'click', selector }, { action: 'wait', selector: '#none' }];
    const file = single('browser', { actions, actionTimeoutSeconds: 3 }, { retry: { maxAttempts: 2 } });
    const { error, steps } = await runFile(file, {}, { services: { clients } });
    return [error.code, steps.it.attempts];
  }
  expect(await Promise.all(['a', 'button'].map(attemptsOf))).toEqual([
    ['BROWSER_TIMEOUT', 1],
    ['BROWSER_TIMEOUT', 2],
  ]);
});

describe('the guard', () => {
  async function startHidden() {
    const heard = [];
    const tcp = createServer((socket) => heard.push('tcp') && socket.destroy());
    const udp = createSocket('udp4').on('message', () => heard.push('udp'));
    await Promise.all([
      once(tcp.listen(0, '127.0.0.1'), 'listening'),
      once(udp.bind(0, '127.0.0.1'), 'listening'),
    ]);
    onTestFinished(() => void [tcp.close(), udp.close()]);
    return { host: `127.0.0.1:${tcp.address().port}`, udpHost: `127.0.0.1:${udp.address().port}`, heard };
  }

  const WAYS = {
    fetch: (host) => `fetch('http://${host}', { mode: 'no-cors' })`,
    TLS: (host) => `fetch('https://${host}', { mode: 'no-cors' })`,
    image: (host) => `Object.assign(new Image(), { src: 'http://${host}' }).decode()`,
    frame: (host) =>
      `new Promise((onload) => document.body.append(Object.assign(document.createElement('iframe'), { src: 'http://${host}', onload })))`,
    WebSocket: (host) => `new Promise((end) => { new WebSocket('ws://${host}').onclose = end })`,
    worker: (host) =>
      `new Promise((end) => { new Worker(URL.createObjectURL(new Blob(["fetch('http://${host}').catch(() => postMessage(1))"]))).onmessage = end })`,
  };
  const trying = (attempts) =>
    `<body><script>Promise.allSettled([${attempts}]).then(() => document.body.append('Tried'))</script>`;
  const tried = { action: 'wait', selector: 'text="Tried"' };

  test('each way out of a page reaches an allowed server, and no other', async () => {
    const hidden = await startHidden();
    const ways = await Promise.all(
      Object.values(WAYS).map(async (way) => ({ way, ...(await startHidden()) })),
    );
    await using site = await startSite({
      '/': trying(ways.flatMap(({ way, host }) => [way(host), way(hidden.host)])),
    });
    const allow = [`127.0.0.1:${site.port}`, ...ways.map(({ host }) => host)].join();
    const { error, steps } = await visit([open(site.url), tried], { allow });
    expect([error, hidden.heard]).toEqual([null, []]);
    expect(ways.filter(({ heard }) => heard.length === 0)).toEqual([]);
    expect(steps.it.logs.at(-1).message).toMatch('is a private address');
  });

  test('WebRTC sends nothing round it', async () => {
    const hidden = await startHidden();
    const gather = `new Promise((end) => {
      const peer = new RTCPeerConnection({ iceServers: [{ urls: ['stun:${hidden.udpHost}', 'turn:${hidden.host}?transport=tcp'], username: 'a', credential: 'b' }] });
      peer.onicecandidate = ({ candidate }) => candidate || end();
      // On a machine with no network, gathering never ends.
      setTimeout(end, 2000);
      peer.createDataChannel('a');
      peer.setLocalDescription();
    })`;
    await using site = await startSite({ '/': trying([gather]) });
    const { error } = await visit([open(site.url), tried], { allow: `127.0.0.1:${site.port}` });
    expect([error, hidden.heard]).toEqual([null, []]);
  });

  test('an address, a redirect or a link that is refused fails the step', async () => {
    const { host, heard } = await startHidden();
    await using site = await startSite({
      '/': `<a href="http://${host}">Go</a>`,
      '/away': (_call, response) => response.writeHead(302, { location: `http://${host}` }).end(),
    });
    for (const actions of [
      [open(`http://${host}`)],
      [open(`${site.url}/away`)],
      [open(site.url), { action: 'click', selector: 'a' }],
    ])
      expect((await visit(actions, { allow: `127.0.0.1:${site.port}` })).error?.code).toBe('BLOCKED');
    expect(heard).toEqual([]);
  });
});

describe('signing in', () => {
  const PASSWORD = 'correct horse "battery"';
  const FORM =
    '<input id=search><form method=post action=/in><input name=user><input type=password name=password><button>Go</button></form>';
  const startPortal = () =>
    startSite({
      '/login': FORM,
      '/in': ({ body }) =>
        body === `${new URLSearchParams({ user: 'dock', password: PASSWORD })}`
          ? `<p>Hello, ${PASSWORD}`
          : FORM,
    });
  const fieldsFor = ({ url }) => ({
    signInUrl: `${url}/login`,
    username: 'dock',
    password: PASSWORD,
    allowedHosts: [url],
  });
  const withAccount = (fields) => ({
    config: { connection: 'Portal' },
    services: givenConnection('browser.login', fields),
  });

  test('works, and the password is not recorded', async () => {
    await using portal = await startPortal();
    const { output } = await visit(
      [{ action: 'signIn' }, read('greeting', 'p')],
      withAccount(fieldsFor(portal)),
    );
    expect(output.data.greeting).toBe('Hello, [secret]');
  });

  test('a password that is also a word stays in what a page shows, but not in its field or the address', async () => {
    await using portal = await startSite({
      '/login': `<form action=/in><input name=user>
        <input type=password name=pw oninput="this.setAttribute('value', this.value)"><button>Go</button></form>`,
      '/in': '<table><tr><th>warehouse<th>name<tr><td>warehouse<td>Main warehouse north</table>',
    });
    const { output, steps } = await visit(
      [
        open(`${portal.url}/login`),
        { action: 'type', selector: '[name=pw]', secret: 'password' },
        read('typed', '[name=pw]'),
        read('copied', '[name=pw]', { read: 'attribute', attribute: 'value' }),
        read('form', 'form', { read: 'html' }),
        { action: 'signIn' },
        read('rows', 'table', { read: 'table' }),
      ],
      withAccount({ ...fieldsFor(portal), password: 'warehouse' }),
    );
    expect(output).toMatchObject({
      url: `${portal.url}/in?user=dock&pw=[secret]`,
      data: {
        typed: '[secret]',
        copied: '[secret]',
        form: expect.stringContaining('value="[secret]"'),
        rows: [{ warehouse: 'warehouse', name: 'Main warehouse north' }],
      },
    });
    expect(steps.it.logs.at(-1).message).toContain('in its place at url.');
  });

  test('Chromium calls nobody about the form or the password', async () => {
    await using portal = await startPortal();
    const asked = new Set();
    const dial = async (endpoint, signal) => {
      asked.add(endpoint.host);
      if (endpoint.host !== '127.0.0.1') throw new Error('Not the portal');
      return network.dial(endpoint, signal);
    };
    const { config, services } = withAccount(fieldsFor(portal));
    const watched = { ...services, network: { proxy: (onFailure) => openProxy(dial, onFailure) } };
    await visit([{ action: 'signIn' }, { action: 'wait', seconds: 1 }], { config, services: watched });
    expect([...asked]).toEqual(['127.0.0.1']);
  });

  test('the password is typed on no other host, and into no field that shows it', async () => {
    await using portal = await startPortal();
    await using other = await startPortal();
    const typing = async ({ url }, selector) =>
      (
        await visit(
          [open(`${url}/login`), { action: 'type', selector, secret: 'password', submit: true }],
          withAccount(fieldsFor(portal)),
        )
      ).error.message;
    expect(await typing(other, '[type=password]')).toMatch(`not into ${other.url}`);
    expect(await typing(portal, '#search')).toMatch('only into a password field');
  });

  test("the connection's test tells a right password from a wrong one", async () => {
    await using portal = await startPortal();
    const tryWith = (password) =>
      signInTester.test({
        singletons,
        fields: { ...fieldsFor(portal), password },
        network,
        signal: new AbortController().signal,
      });
    const [right, wrong] = await Promise.allSettled([tryWith(PASSWORD), tryWith('wrong')]);
    expect([right.value, wrong.reason?.message]).toEqual([
      `Signed in to 127.0.0.1:${portal.port} as dock.`,
      expect.stringContaining('Signing in failed'),
    ]);
  });
});

test('a page that hangs ends with its step, and the next step works', async () => {
  const cancellation = new Cancellation();
  await using site = await startSite({
    '/': '<p>Fine',
    '/hang':
      '<script>const call = new XMLHttpRequest(); call.open("GET", "/begun", false); call.send(); for (;;) {}</script>',
    '/begun': () => void setImmediate(() => cancellation.cancel()),
  });
  expect((await visit([open(`${site.url}/hang`)], { cancellation })).status).toBe('cancelled');
  expect((await visit([open(site.url), read('text', 'p')])).output.data.text).toBe('Fine');
});

test('without Chromium it says what to do', async () => {
  await using site = await startSite({});
  vi.stubEnv('CHROMIUM_PATH', `${import.meta.dirname}/none`);
  onTestFinished(() => void vi.unstubAllEnvs());
  expect((await visit([open(site.url)], { services: { clients: undefined } })).error.message).toMatch(
    'CHROMIUM_PATH names a file that does not exist',
  );
});
