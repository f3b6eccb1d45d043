import cldr from 'cldr-core/supplemental/windowsZones.json' with { type: 'json' };

/** CLDR's code for the whole world, under which it gives each Windows zone's main city. */
const WORLD = '001';

const WINDOWS_ZONES: ReadonlyMap<string, string> = new Map([
  ...cldr.supplemental.windowsZones.mapTimezones
    .filter(({ mapZone }) => mapZone._territory === WORLD && mapZone._other !== 'UTC')
    .map(({ mapZone }): [string, string] => [mapZone._other.toLowerCase(), mapZone._type]),
  // Microsoft Graph's name for it, in events that were made without a zone.
  ['tzone://microsoft/utc', 'UTC'],
]);

/** The IANA name for a Windows name, such as "W. Europe Standard Time". Any other name stays as it is. */
export function ianaName(zone: string): string {
  return WINDOWS_ZONES.get(zone.toLowerCase()) ?? zone;
}
