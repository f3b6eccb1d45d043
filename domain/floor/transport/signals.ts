import type { BaseContext, DbContext } from '@/domain/kit/context';

/** `changed` and `command` name an organization, and `reply` a command. */
export type BridgeSignal = 'changed' | 'command' | 'reply';

const CHANNEL = 'millrace_bridges';

/** Only a hint, which may be lost: whoever waits for one also looks for itself now and then. */
export function signalBridges({ db, log }: BaseContext, signal: BridgeSignal, id: string): Promise<void> {
  return db
    .notify(CHANNEL, `${signal} ${id}`)
    .catch((error: unknown) => log.debug({ err: error }, 'Could not signal the bridges.'));
}

export function onBridgeSignals(
  { db }: DbContext,
  listener: (signal: BridgeSignal, id: string) => void,
): Promise<void> {
  return db.listen(CHANNEL, (payload) => {
    const [signal, id = ''] = payload.split(' ');
    listener(signal as BridgeSignal, id);
  });
}
