import type { z } from 'zod';
import type { Json } from '@/lib/json';
import { type FormHint, formHints } from './form-hints';
import type { FieldPath } from './problem';
import type { Shape, ShapeContext } from './shape';

/**
 * What a node does to the world, which decides where it runs.
 * - `trigger` starts a run.
 * - `pure` touches nothing outside the run, so it is safe anywhere.
 * - `effect` reaches another system or works for long, so it gets an activity of its own and a timeout.
 * - `pause` holds the run, so it needs a durable one. No test runs it.
 */
type NodeNature<Config> =
  | { nature: 'trigger' | 'pure' | 'pause'; reachesOut?: never }
  | {
      nature: 'effect';
      /**
       * Whether it reads or changes anything but the run's own data and files: another system, a device, a task.
       * If so, its runner has two halves, and only a live test runs the one that sends.
       */
      reachesOut: boolean;
      /**
       * Whether a step that may have had its effect can be taken again with the same key. So it is for reads, upserts, and
       * calls that carry the key or first look for their own result. After a crash, any other waits for a person's word.
       */
      isSafeToRepeat(config: NoInfer<Config>): boolean;
    };

/** For a node that works long on the run's own data and files, and reaches nothing else. */
export const HEAVY_WORK = {
  nature: 'effect',
  heavy: true,
  reachesOut: false,
  isSafeToRepeat: () => true,
} as const;

/** The kinds of node that own bodies. */
export type OwnerKind = 'try' | 'loop' | 'parallel';

type NodeFamily =
  'Triggers' | 'Logic' | 'Data' | 'Files' | 'AI' | 'Mail' | 'Databases' | 'Services' | 'Devices';

export interface OwnerConfig {
  concurrency?: number | undefined;
  /** A loop's name for its item. */
  as?: string | undefined;
}

/** All that is known of a node type without running it. It is safe to load in a browser. */
export type NodeDefinition<Config = unknown> = NodeNature<Config> & {
  type: string;
  title: string;
  /** Its heading in the palette and the reference, and nothing more. */
  family: NodeFamily;
  /** The name of a Lucide icon. */
  icon: string;
  /** A paragraph of Markdown for the palette and the reference. */
  description: string;
  /** What it puts out, for the reference. */
  output: string;
  /** Its work takes much time or memory, so a durable run leaves it to a worker. */
  heavy?: boolean;
  /** For work that takes longer than most. It applies unless the node or its process sets a timeout. */
  timeoutSeconds?: number;
  config: z.ZodType<Config>;
  /** A config that shows typical use. The reference prints it, and a test publishes it. */
  example: object;
  /** A value shaped like its output, for a trigger with no sample or a node that a test holds back. Without it, the latter gives its input. */
  exampleOutput?(config: NoInfer<Config>, input: Json): Json | undefined;
  /** Without this, the node has the one port `out`. */
  ports?(config: Config): string[];
  /** Whether a step may leave by none of its ports, or by several. Otherwise it takes exactly one. */
  choosesPortsFreely?(config: NoInfer<Config>): boolean;
  /** Its output has the fields of its input, and no others. */
  keepsInputFields?: boolean;
  /**
   * How its output is made, so that keys which are named after nodes can be followed through it. Without this or
   * `keepsInputFields`, renaming such a node asks for a look at whatever may read the key afterwards.
   */
  outputShape?(config: NoInfer<Config>, context: ShapeContext): Shape;
  /** What `$input` is in that field, where it is not the node's input and no `perItem` hint says so. */
  inputShapeAt?(path: FieldPath, config: NoInfer<Config>, context: ShapeContext): Shape | undefined;
  /** Whether it hands its whole input, keys and all, to someone outside the process. */
  sendsInput?(config: NoInfer<Config>): boolean;
  /** The port that its input leaves by when it is disabled, or fails with `onError: "continue"`. */
  bypassPort?: string;
  owns?: OwnerKind;
  /** Its steps run one at a time within a run, as they read and write something shared. */
  exclusive?: boolean;
  /** A pause that an express run may make too, by looking again and again. */
  worksInExpress?: boolean;
  /** A `pause` that nothing but time ends. Its step can be taken before its run is stored. */
  onlySleeps?: true;
  /** Its step can be answered by a link, which expressions get from `$execution.approvalUrls`. */
  hasLink?: boolean;
  /** It answers the caller, so a webhook waits for it. */
  answers?: boolean;
  /** One line for the canvas. */
  summary(config: NoInfer<Config>): string;
  /** How the editor shows its config. */
  form?: FormHint;
};

/** A definition whose type tells whether it reaches out, and so which kind of runner it takes. */
export type NodeReaching<Config, Out extends boolean> = NodeDefinition<Config> & { reachesOut?: Out };

export function defineNode<Config, const Out extends boolean = false>(
  definition: NodeReaching<Config, Out>,
): NodeReaching<Config, NoInfer<Out>> {
  if (definition.form) formHints.add(definition.config, definition.form);
  return definition;
}

export type ConfigOf<Definition> = Definition extends { config: z.ZodType<infer Config> } ? Config : never;

export type NodeCatalog = ReadonlyMap<string, NodeDefinition>;
