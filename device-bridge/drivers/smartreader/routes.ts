export type Way = `${'GET' | 'POST' | 'PUT' | 'DELETE'} /${string}`;

const TASK = '/api/v1/tasks/task/{taskId}';

/** The ways to ask for each thing, that of the newest releases first. `{name}` stands for a value. */
export const ROUTES = {
  'giving its status': ['GET /api/getstatus'],
  'giving its serial number': ['GET /api/getserial'],
  'giving its capabilities': ['GET /api/getcapabilities'],
  'giving radio statistics': ['GET /api/getrfidstatus'],
  'naming its firmware': ['GET /api/image'],
  'giving metrics': ['GET /metrics'],
  'giving its settings': ['GET /api/settings'],
  'changing its settings': ['POST /api/settings'],
  starting: ['GET /api/settings/start-inventory', 'GET /api/start-inventory'],
  stopping: ['GET /api/settings/stop-inventory', 'GET /api/stop-inventory'],
  'starting the preset': ['GET /api/settings/start-preset', 'GET /api/start-preset'],
  'stopping the preset': ['GET /api/settings/stop-preset', 'GET /api/stop-preset'],
  'setting an output': ['POST /api/gpo/{pin}/state', 'GET /api/gpo/{pin}/status/{level}'],
  'listing its outputs': ['GET /api/gpo/status'],
  'network control of an output': ['POST /api/gpo/{pin}/network-control'],
  'resetting its outputs': ['POST /api/gpo/reset'],
  'clearing its filter': ['GET /api/filter/clean'],
  'clearing its validation': ['DELETE /api/validation/clear'],
  tasks: ['GET /api/v1/tasks'],
  'creating a task': ['POST /api/v1/tasks'],
  'giving a task': [`GET ${TASK}`],
  "giving a task's progress": [`GET ${TASK}/progress`],
  'changing a task': [`PUT ${TASK}`],
  'deleting a task': [`DELETE ${TASK}`],
  'adding a document': [`POST ${TASK}/documents`],
  'changing a document': [`PUT ${TASK}/documents/{documentId}`],
  'deleting a document': [`DELETE ${TASK}/documents/{documentId}`],
  'setting its mode': ['POST /mode', 'POST /api/mode'],
  'giving its operation type': ['GET /api/operation-type'],
  'setting its operation type': ['POST /api/operation-type'],
  'giving its log level': ['GET /api/logging/level'],
  'setting its log level': ['POST /api/logging/level'],
  'taking an MQTT CA certificate': ['POST /upload/mqtt/ca'],
  'taking an MQTT client certificate': ['POST /upload/mqtt/certificate'],
  'taking an HTTP client certificate': ['POST /upload/http/certificate'],
  reloading: ['GET /api/reload'],
  'upgrading its firmware': ['GET /api/settings/upgrade-firmware', 'GET /api/upgrade-firmware'],
} satisfies Record<string, Way[]>;

/** Worded to follow "no route for". */
export type Purpose = keyof typeof ROUTES;

export class NoSuchRoute extends Error {
  constructor(purpose: Purpose) {
    super(
      `This release of SmartReader has no route for ${purpose} (tried ${ROUTES[purpose].join(' and ')}).`,
    );
  }
}

/** For `catch`, where the reader need not have the route. */
export function ifMissing(error: unknown): undefined {
  if (!(error instanceof NoSuchRoute)) throw error;
  return undefined;
}
