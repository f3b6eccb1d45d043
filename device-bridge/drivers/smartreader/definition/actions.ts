import { z } from 'zod';
import type { Json } from '@/lib/json';

export const SMARTREADER_OUTPUTS = 3;

const text = (title: string, description?: string): z.ZodString =>
  z
    .string()
    .min(1)
    .max(1_000)
    .meta({ title, ...(description && { description }) });

const record = (title: string, description: string): z.ZodRecord<z.ZodString, z.ZodType<Json>> =>
  z.record(z.string(), z.unknown() as z.ZodType<Json>).meta({ title, description });

// It becomes part of a path, in which dots alone would lead elsewhere.
const id = (title: string): z.ZodString => z.string().max(200).regex(/[^.]/).meta({ title });

const taskId = id('Task id');
const documentId = id('Document id');
const document = record('Document', "In the reader's own format.");
const documents = z.array(document).meta({ title: 'Documents', description: "In the reader's own format." });
const logicalPointId = text('Logical point');

interface Action<Shape extends z.ZodRawShape> {
  displayName: string;
  description: string;
  parameters: z.ZodObject<Shape, z.core.$strict>;
}

function action<Shape extends z.ZodRawShape = Record<never, never>>(
  displayName: string,
  description: string,
  shape = {} as Shape,
): Action<Shape> {
  return { displayName, description, parameters: z.strictObject(shape) };
}

/** Those that an LLRP reader does not have. */
export const SMARTREADER_ACTIONS = {
  startpreset: action('Start preset', "Starts reading with the reader's preset.", {
    barcode: text('Barcode', "For the reader's own validation of what it then reads.").optional(),
  }),
  stoppreset: action('Stop preset', 'Stops reading with the preset.'),
  getstatus: action('Get status', "Whether it is reading, with its radio's statistics and its firmware."),
  getcapabilities: action('Get capabilities', 'Its antennas, powers, sensitivities and modes.'),
  getreadermetrics: action("Get reader's metrics", "The gauges of the reader's application, by name."),
  getreadersettings: action(
    "Get reader's settings",
    'The settings stored on the reader, with secrets hidden.',
  ),
  setreadersettings: action("Change reader's settings", 'Changes the named settings, and keeps the others.', {
    settings: record('Settings', 'Such as {"transmitPower": [2000, 2000, 1500, 1500], "includeTid": true}.'),
  }),
  getreadergpos: action("Get reader's outputs", "Each output's mode and state, as the reader has them."),
  setreadergponetwork: action(
    'Give output to network',
    "Puts an output into the reader's network control mode.",
    {
      pin: z.int().min(1).max(SMARTREADER_OUTPUTS).meta({ title: 'Pin' }),
    },
  ),
  resetreadergpos: action(
    "Reset reader's outputs",
    'Has the reader take back every output, as static and low.',
  ),
  clearreaderfilter: action(
    "Clear reader's filter",
    "Makes the reader's filter forget the tags that it has seen.",
  ),
  clearreadervalidation: action(
    "Clear reader's validation",
    "Makes the reader's validation forget the tags that it has seen.",
  ),
  listtasks: action('List tasks', 'The tasks that are kept on the reader.'),
  createtask: action('Create task', 'Creates a task on the reader.', {
    logicalPointId,
    taskId: taskId.optional(),
    documents: documents.optional(),
  }),
  gettask: action('Get task', 'A task on the reader, with its progress.', { taskId }),
  updatetask: action('Update task', 'Changes a task on the reader.', {
    taskId,
    changes: record('Changes', "The fields to replace, in the reader's own format."),
  }),
  deletetask: action('Delete task', 'Removes a task from the reader.', { taskId }),
  addtaskdocument: action('Add document', 'Adds a document to a task on the reader.', { taskId, document }),
  updatetaskdocument: action('Update document', 'Replaces a document of a task on the reader.', {
    taskId,
    documentId,
    document,
  }),
  deletetaskdocument: action('Delete document', 'Removes a document from a task on the reader.', {
    taskId,
    documentId,
  }),
  setmode: action('Set mode', 'Queues a mode command. The reader does not say how it went.', {
    mode: text('Mode', "As the reader's firmware names it.").optional(),
    payload: record('Payload', "That of a mode command, in the reader's own format.").optional(),
  }),
  getoperationtype: action('Get operation type', "The workflow that the reader's application follows."),
  setoperationtype: action(
    'Set operation type',
    "Chooses the workflow that the reader's application follows.",
    {
      operationType: text('Operation type'),
    },
  ),
  getloglevel: action('Get log level', 'How much the reader logs.'),
  setloglevel: action('Set log level', 'Changes how much the reader logs.', {
    level: z.enum(['DEBUG', 'INFORMATION', 'WARNING', 'ERROR']).meta({ title: 'Level' }),
  }),
  uploadcertificate: action('Upload certificate', "Stores a certificate for the reader's own connections.", {
    kind: z.enum(['mqtt-ca', 'mqtt-client', 'http-client']).meta({ title: 'Kind' }),
    content: z.string().min(1).meta({
      title: 'Certificate',
      description: "An authority's in PEM, or a client's PFX file in base64.",
    }),
    password: text('Password', "The PFX file's, if it has one.").meta({ writeOnly: true }).optional(),
  }),
  reload: action('Reload', "Restarts the reader's application. Tags go unread until it is back."),
  upgradefirmware: action(
    'Upgrade firmware',
    'Has the reader install the image that its setting systemImageUpgradeUrl names.',
  ),
};

export type SmartReaderParameters = {
  [Name in keyof typeof SMARTREADER_ACTIONS]: z.infer<(typeof SMARTREADER_ACTIONS)[Name]['parameters']>;
};
