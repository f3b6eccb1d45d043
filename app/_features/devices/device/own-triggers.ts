/** Devices of these definitions report only what a trigger of their own kind asks for. */
export const OWN_TRIGGERS: ReadonlyMap<string, string> = new Map([
  ['opcua-server', 'trigger.opcua'],
  ['mqtt-broker', 'trigger.mqtt'],
]);
