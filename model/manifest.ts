import type { ConnectionChoiceSource } from './choices';
import type { ConnectionTester, ConnectionType } from './connection-type';
import type { NodeDefinition } from './node-definition';
import type { NodeRunner } from './node-runner';

/** What one folder of `nodes/` offers. The pages load it, so it imports nothing that needs a server. */
export interface Manifest {
  nodes: NodeDefinition[];
  connectionTypes?: ConnectionType[];
  /** Where its types stand in the choice of a new connection. Without it, under "Other services". */
  connectionHeading?: string;
}

/** The half of a manifest that only a server loads. */
export interface ServerManifest {
  runners: NodeRunner[];
  testers?: ConnectionTester[];
  choiceSources?: ConnectionChoiceSource[];
}
