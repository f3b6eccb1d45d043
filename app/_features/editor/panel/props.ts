import type { Json } from '@/lib/json';
import type { Problem } from '@/model/problem';
import type { ProcessFile, ProcessNode } from '@/model/process-file';

export interface NodePanelProps {
  processId: string;
  /** The draft as it stands in the editor, saved or not. */
  file: ProcessFile;
  node: ProcessNode;
  /** Those of this node. */
  problems: Problem[];
  /** Outputs that stand in for running their nodes, by node id. */
  pinned: Record<string, Json>;
  /** The ids of the files that come with those outputs. */
  pinnedFiles: Record<string, string[]>;
  onPin(nodeId: string, output: Json | undefined, files?: string[]): void;
  /** For any change but one of id or label. It may be of another node, such as the trigger's sample. */
  onChange(node: ProcessNode): void;
  /** Mends the expressions that use the node. Gives the reason if the name is refused. */
  onRename(names: { id: string; label: string | undefined }): string | undefined;
  onOpen(nodeId: string): void;
  onClose(): void;
}
