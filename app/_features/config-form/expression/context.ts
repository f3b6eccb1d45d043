import { createContext, type RefObject, useContext } from 'react';
import type { Environment } from './environment';

export const EnvironmentContext = createContext<Environment | undefined>(undefined);

export function useEnvironment(): Environment {
  const env = useContext(EnvironmentContext);
  if (!env) throw new Error('An expression field must be inside an EnvironmentContext.');
  return env;
}

/** A field of the sample that was clicked or dragged. */
export interface Picked {
  expression: string;
  /** As a setting that takes a field's name spells it. */
  path: string;
}

/** Holds the way into the parameter that had the focus last. */
export const TargetContext = createContext<RefObject<((picked: Picked) => void) | undefined> | null>(null);

const PICKED_TYPE = 'application/x-millrace-field';

export function startDrag(transfer: DataTransfer, picked: Picked): void {
  transfer.setData(PICKED_TYPE, JSON.stringify(picked));
  transfer.setData('text/plain', `{{ ${picked.expression} }}`);
}

export function dropped(transfer: DataTransfer | null): Picked | undefined {
  const text = transfer?.getData(PICKED_TYPE);
  return text ? JSON.parse(text) : undefined;
}
