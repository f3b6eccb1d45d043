// The check itself is in `model`, since node runners use it too.
export { describeFaults, type Fault } from '@/model/schemas/faults';
export { compileJsonSchema, type SchemaCheck } from '@/model/schemas/json-schema';
