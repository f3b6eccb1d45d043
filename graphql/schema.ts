import './scalars';
import './viewer';
import './installation';
import './api-key';
import './process';
import './process-changes';
import './version';
import './run';
import './approval';
import './files';
import './identity';
import './connections';
import './run-management';
import './triggers';
import { builder } from './builder';
import { enforcePermissions } from './permissions';

export const schema = enforcePermissions(builder.toSchema());
