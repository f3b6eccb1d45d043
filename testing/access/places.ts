import { createDevice, SCALE } from '../devices';
import { box, placesOf } from '../places';

/** Call it after `furnishDevices`, whose definition gives it a reader that no bridge drives. */
export async function furnishPlaces(owner, marker: string) {
  const places = placesOf(owner);
  const facilityId = await places.facility(`Facility ${marker}`);
  const { id: deviceId } = await createDevice(owner, { name: `Reader ${marker}`, definition: SCALE.name });
  await places.place({ deviceId, facilityId, readerZone: marker });
  const zoneMapId = await places.zoneMap(facilityId, [
    { name: marker, floor: 'Ground', points: box(0, 0, 1, 1) },
  ]);
  const configurationId = await places.configuration({ name: `Configuration ${marker}` });
  const recipeId = await places.recipe({ name: `Recipe ${marker}`, defaultConfigurationId: configurationId });
  const { facility } = await owner.graphql(
    'query ($facilityId: ID!) { facility(id: $facilityId) { floors { id } } }',
    { facilityId },
  );
  const floorId = facility.floors[0].id;
  return {
    'Facility.id': facilityId,
    // Another, or it would take all the rest with it.
    'deleteFacility.id': await places.facility(`Spare ${marker}`),
    'Floor.id': floorId,
    'ZoneMap.id': zoneMapId,
    'ReaderConfiguration.id': configurationId,
    'Recipe.id': recipeId,
    'Job.id': await places.start(facilityId, recipeId),
    'unplaceReader.deviceId': deviceId,
    'RecipeInput.mappings': [{ deviceId, configurationId }],
    defaultConfigurationId: configurationId,
    facilityId,
    floorId,
    recipeId,
    zoneMapId,
  };
}
