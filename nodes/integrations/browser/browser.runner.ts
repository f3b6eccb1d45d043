import { StepError } from '@/model/errors';
import { defineRunner } from '@/model/node-runner';
import { openConnection } from '@/nodes/kit/connections/open';
import type { BrowserAction } from './actions';
import { browserNode } from './browser';
import { signInConnection } from './connection';
import { takeAction, type Visit } from './take-action';
import { withTab } from './with-tab';

function inAction(error: unknown, action: BrowserAction, index: number): unknown {
  if (!(error instanceof StepError)) return error;
  const target = 'selector' in action && action.selector ? ` ${action.selector}` : '';
  return new StepError(
    error.code,
    `Action ${index + 1} (${action.action}${target}): ${error.message}`,
    error.options,
  );
}

export const browserRunner = defineRunner(browserNode, async (context) => {
  const { config, services, evaluate, organizationId, signal, log } = context;
  const connection =
    config.connection === undefined
      ? undefined
      : await openConnection(services, config.connection, [signInConnection]);
  const { network, clients } = services;
  const warn = (message: string): void => log('warn', message);
  const timeoutMs = config.actionTimeoutSeconds * 1000;

  return withTab({ organizationId, signal, network, clients, timeoutMs, warn }, async (tab) => {
    const visit: Visit = {
      tab,
      evaluate,
      services,
      signal,
      account: connection,
      data: new Map(),
      screenshots: [],
    };
    for (const [index, action] of config.actions.entries())
      await tab
        .attempt(() => takeAction(visit, action, config.actions[index - 1]))
        .catch((error: unknown) => Promise.reject(inAction(error, action, index)));
    const title = await tab.attempt(() =>
      tab.page.waitForLoadState('domcontentloaded').then(() => tab.page.title()),
    );
    const output = { url: tab.page.url(), title, data: Object.fromEntries(visit.data) };
    return visit.screenshots.length > 0 ? { output, files: visit.screenshots } : { output };
  });
});
