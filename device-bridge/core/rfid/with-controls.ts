import type { DeviceDriver } from '../driver';
import { Controls, History } from './controls';

const createHistory = (): History => new History();

/**
 * Gives a reader's driver all that `withControls` adds to its definition. The driver must call `screenRead`, send
 * `gpiochange`, take `setgpio`, `pulsegpio`, `startreading` and `stopreading`, and count its `inputs` and `outputs`
 * in its facts.
 */
export function withReaderControls(driver: DeviceDriver): DeviceDriver {
  return {
    async connect(context) {
      const history = context.singletons.get(createHistory);
      let connected: Controls | undefined;
      const session = await driver.connect({
        ...context,
        screenRead: (read) => connected?.screenRead(read) ?? true,
        emit(event, payload) {
          if (event === 'gpiochange') connected?.tunnel.onInput(Number(payload.pin), payload.state === true);
          context.emit(event, payload);
        },
      });
      try {
        connected = new Controls(session, context, history);
      } catch (error) {
        await session.close();
        throw error;
      }
      const controls = connected;
      return {
        facts: session.facts,
        lost: session.lost,
        invoke: (action, parameters, signal) => controls.invoke(action, parameters, signal),
        configure: (settings) => controls.configure(settings),
        close: () => controls.close(),
      };
    },
  };
}
