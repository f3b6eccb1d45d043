import { CREATE_DEFINITION, createDevice, createSite, SCALE } from '../devices';

/** No bridge drives this device, so nothing but a call changes its rows. */
export async function furnishDevices(owner, marker: string) {
  const definition = { ...SCALE, description: marker };
  await owner.graphql(CREATE_DEFINITION, { definition });
  const device = await createDevice(owner, {
    name: `Scale ${marker}`,
    definition: SCALE.name,
    settings: { notes: marker },
  });
  const site = await createSite(owner, `Site ${marker}`);
  return {
    'Device.id': device.id,
    'Site.id': site.id,
    'DeviceDefinition.name': SCALE.name,
    'DeviceDefinition.definition': SCALE,
    'CreateDeviceInput.definition': SCALE.name,
    'invokeDeviceAction.action': 'tare',
    'updateDeviceSettings.settings': { beep: true },
    deviceId: device.id,
    siteId: site.id,
  };
}
