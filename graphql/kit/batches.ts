import { findProcesses, type Process } from '@/domain/automation/processes/queries';
import type { Batch } from './context';

// A request's loaders are keyed by these objects, so types that share one also share its reads.
export const processesById: Batch<Process> = { read: findProcesses, keyOf: ({ id }) => id };
