import { queued } from '@/lib/work-clock';
import type { Services } from '@/model/node-runner';
import type { Deadline } from './deadline';

/** Stops a step's clock while it asks our own store for something, so that an outage there cannot time the step out. */
export function offTheClock(services: Services, deadline: Deadline): Services {
  const { connections, files, run, createTask, recordModelCall } = services;
  const wait = <Result>(work: Promise<Result>): Promise<Result> => queued(deadline.signal, work);
  return {
    ...services,
    connections: connections && { open: (name, types) => wait(connections.open(name, types)) },
    files: {
      find: (wanted) => wait(files.find(wanted)),
      read: (file) => wait(files.read(file)),
      // A stream comes from the other side, whose time counts.
      write: (file) => (file.content instanceof Uint8Array ? wait(files.write(file)) : files.write(file)),
    },
    run: run && {
      ...run,
      readNote: (step, key) => wait(run.readNote(step, key)),
      keepNote: (step, key, note) => wait(run.keepNote(step, key, note)),
    },
    createTask: createTask && ((order) => wait(createTask(order))),
    recordModelCall: recordModelCall && ((call) => wait(recordModelCall(call))),
  };
}
