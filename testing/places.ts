export function corners(...pairs) {
  return pairs.map(([x, y]) => ({ x, y }));
}

export function box(left, bottom, right, top) {
  return corners([left, bottom], [right, bottom], [right, top], [left, top]);
}

/** The mutations of places and jobs, as one client makes them. Each gives the id of what it made. */
export function placesOf(client) {
  const made = async (signature, call, variables) =>
    (await client.graphql(`mutation (${signature}) { it: ${call} { id } }`, variables)).it.id;
  const name = () => crypto.randomUUID();
  return {
    facility: (called = name()) => made('$called: String!', 'createFacility(name: $called)', { called }),
    zoneMap: (facilityId, zones, called = name()) =>
      made(
        '$facilityId: ID!, $zones: [ZoneInput!], $called: String!',
        'createZoneMap(facilityId: $facilityId, name: $called, zones: $zones)',
        { facilityId, zones, called },
      ),
    place: (input) =>
      client.graphql('mutation ($input: PlaceReaderInput!) { placeReader(input: $input) { type } }', {
        input: { type: 'SPEEDWAY', ...input },
      }),
    configuration: (input = {}) =>
      made('$input: ReaderConfigurationInput!', 'createReaderConfiguration(input: $input)', {
        input: { name: name(), operation: 'INVENTORY', ...input },
      }),
    recipe: (input) =>
      made('$input: RecipeInput!', 'createRecipe(input: $input)', {
        input: { name: name(), type: 'INVENTORY', ...input },
      }),
    start: (facilityId, recipeId, seconds = null) =>
      made(
        '$facilityId: ID!, $recipeId: ID!, $seconds: Int',
        'startJob(facilityId: $facilityId, recipeId: $recipeId, durationSeconds: $seconds)',
        { facilityId, recipeId, seconds },
      ),
    stop: (id) => made('$id: ID!', 'stopJob(id: $id)', { id }),
  };
}
