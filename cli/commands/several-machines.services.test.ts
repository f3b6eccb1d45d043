import { testSeveralMachines } from '@/testing/cluster/scenarios';
import { startProductionTemporal } from '@/testing/services/temporal';

await testSeveralMachines((await startProductionTemporal()).address);
