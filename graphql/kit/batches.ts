import { findProcesses } from '@/domain/automation/processes/queries';
import { batchBy } from './context';

// A request's loaders are keyed by these objects, so types that share one also share its reads.
export const processesById = batchBy('id', findProcesses);
