import type { JsonObject } from '@/lib/json';
import type { TunnelSettings } from './definition/tunnel';
import { checkPort } from './ports';

/** Refuses settings that name an input or output which the reader, by its facts, does not have. */
export function checkTunnelPins(settings: TunnelSettings, facts: JsonObject): void {
  const { tunnelMode, tunnelStartInput, tunnelStopInput, tunnelFailOutput, tunnelPassOutput } = settings;
  if (tunnelMode === 'off') return;
  if (tunnelMode === 'input')
    for (const pin of [tunnelStartInput, tunnelStopInput]) checkPort('input', pin, Number(facts.inputs ?? 0));
  for (const pin of [tunnelFailOutput, tunnelPassOutput])
    if (pin !== undefined) checkPort('output', pin, Number(facts.outputs ?? 0));
  if (tunnelFailOutput !== undefined && tunnelFailOutput === tunnelPassOutput)
    throw new Error(`Output ${tunnelFailOutput} cannot stand for both a pass and a failure.`);
}
