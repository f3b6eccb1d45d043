import { createRequire } from 'node:module';

/**
 * A module from inside a driver, where its public interface offers no way to guard a connection or to keep a value
 * exact. The drivers are pinned, and each dialect's test runs the real module, so an upgrade that moves one is noticed.
 */
export function driverInternal<Module>(path: string): Module {
  return createRequire(import.meta.url)(path);
}

/** For changes to a driver that must be made a single time. */
export function lazily<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}
