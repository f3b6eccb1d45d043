import { inject } from 'vitest';
import { testSeveralMachines } from '@/testing/cluster/scenarios';

await testSeveralMachines(inject('servers').temporalAddress);
