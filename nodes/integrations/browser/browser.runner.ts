import { StepError } from '@/model/errors';
import { openConnection } from '@/nodes/kit/connections/open';
import { defineSender } from '@/nodes/kit/sender';
import type { BrowserAction } from './actions';
import { browserNode } from './browser';
import { signInConnection } from './connection';
import { fillAction, maskAction } from './fill-action';
import { takeAction, type Visit } from './take-action';
import { withTab } from './with-tab';

function nameOf(action: BrowserAction, index: number): string {
  const target = 'selector' in action && action.selector ? ` ${action.selector}` : '';
  return `Action ${index + 1} (${action.action}${target}): `;
}

/** What was clicked or typed before a failure stays done. */
function failing(prefix = ''): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof StepError)) throw error;
    throw new StepError(error.code, prefix + error.message, { ...error.options, effect: 'partial' });
  };
}

export const browserRunner = defineSender(browserNode, {
  request: ({ config, evaluate }) => ({
    actions: config.actions.map((action, index) => {
      try {
        return fillAction(action, evaluate);
      } catch (error) {
        return failing(nameOf(action, index))(error);
      }
    }),
  }),
  record: ({ actions }) => ({ actions: actions.map(maskAction) }),
  async send({ actions }, { config, services, organizationId, signal, markSent, log }) {
    const connection =
      config.connection === undefined
        ? undefined
        : await openConnection(services, config.connection, [signInConnection]);
    const { network, clients, singletons } = services;
    const warn = (message: string): void => log('warn', message);
    const timeoutMs = config.actionTimeoutSeconds * 1000;

    return withTab({ organizationId, signal, network, clients, singletons, timeoutMs, warn }, async (tab) => {
      const visit: Visit = {
        tab,
        services,
        signal,
        markSent,
        account: connection,
        data: new Map(),
        screenshots: [],
      };
      for (const [index, action] of actions.entries())
        await tab
          .attempt(() => takeAction(visit, action, actions[index - 1]))
          .catch(failing(nameOf(action, index)));
      const title = await tab
        .attempt(() => tab.page.waitForLoadState('domcontentloaded').then(() => tab.page.title()))
        .catch(failing());
      const output = { url: tab.page.url(), title, data: Object.fromEntries(visit.data) };
      return visit.screenshots.length > 0 ? { output, files: visit.screenshots } : { output };
    });
  },
});
