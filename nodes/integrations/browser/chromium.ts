import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';
import type { ClientKind } from '@/model/clients';
import { messageOf, StepError } from '@/model/errors';

export interface Chromium {
  browser: Browser;
  isSandboxed: boolean;
}

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const ON_MACOS = ['Chromium', 'Google Chrome'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);
const START_TIMEOUT_MS = 120_000;

// The worker's own environment holds secrets.
const PASSED_ON = ['PATH', 'HOME', 'TMPDIR', 'LANG', 'FONTCONFIG_PATH', 'LD_LIBRARY_PATH'];

const FLAGS = [
  // A step's pages have a proxy of their own. All else, such as Chromium's calls home, gets one that does not exist,
  '--proxy-server=socks5://nowhere.invalid',
  '--proxy-bypass-list=<-loopback>',
  // and Chromium looks up no name by itself.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  // UDP would go round the proxy. The first switch is the full browser's, and the second the headless shell's.
  '--webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  '--disable-quic',
  // Chromium would describe each form to its maker, through the page's proxy. This leaves it nowhere to.
  '--autofill-server-url=data:,',
  '--js-flags=--max-old-space-size=512',
];

function findChromium(): string {
  const { CHROMIUM_PATH: named, PATH = '' } = process.env;
  const onPath = NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = (named ? [named] : [...onPath, ...ON_MACOS]).find((path) => existsSync(path));
  if (found) return found;
  throw new StepError(
    'BROWSER',
    named
      ? 'CHROMIUM_PATH names a file that does not exist; an operator can mend it.'
      : 'This node needs Chromium, which is not installed; an operator can install it, or name it in CHROMIUM_PATH.',
  );
}

async function launch(executablePath: string, isSandboxed: boolean): Promise<Chromium> {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath,
    args: FLAGS,
    chromiumSandbox: isSandboxed,
    env: Object.fromEntries(PASSED_ON.map((name) => [name, process.env[name]])),
    timeout: START_TIMEOUT_MS,
    // The worker finishes its steps before it stops. Chromium ends by itself if the worker is killed.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  return { browser, isSandboxed };
}

/** With its own sandbox where the system allows one, which Linux does not for root, nor in most containers. */
async function open(): Promise<Chromium> {
  const path = findChromium();
  const maySandbox = process.getuid?.() !== 0;
  try {
    return await launch(path, maySandbox).catch((error: unknown) => {
      if (
        maySandbox &&
        /sandboxing failed|no usable sandbox|new namespace|SUID sandbox/i.test(messageOf(error))
      )
        return launch(path, false);
      throw error;
    });
  } catch (error) {
    throw new StepError('BROWSER', `Chromium did not start: ${messageOf(error).split('\n')[0]}`, {
      retryable: true,
    });
  }
}

export const CHROMIUM: ClientKind<unknown, Chromium> = {
  name: 'chromium',
  open,
  isUsable: ({ browser }) => browser.isConnected(),
  close: ({ browser }) => browser.close(),
};
