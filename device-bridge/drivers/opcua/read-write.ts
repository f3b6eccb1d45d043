import { AttributeIds, DataType, type DataValue, type NodeId, VariantArrayType } from 'node-opcua';
import { fitting } from '@/device-bridge/core/plain-values';
import type { JsonObject } from '@/lib/json';
import { Unanswered } from '@/model/devices/messages';
import { type AddressSpace, readingOf, type Target } from './address-space';
import { isUnknownNode, nodeFault } from './definition/node-ids';
import { opcuaRead, opcuaWrite } from './definition/opcua-server';
import { inWords } from './faults';
import { jsonToVariant, type Shape, variantToJson } from './values';

function valuesOf(space: AddressSpace, targets: Target[]): Promise<DataValue[]> {
  return space.read(
    targets.map(({ nodeId }) => nodeId),
    AttributeIds.Value,
  );
}

export async function read(space: AddressSpace, parameters: JsonObject): Promise<JsonObject> {
  const targets = await space.locate(opcuaRead.parse(parameters).nodeIds);
  const values = await valuesOf(space, targets);
  return { results: targets.map((target, index) => readingOf(target, values[index] as DataValue)) };
}

/** The present value shows the type even where the declared one is abstract, such as Number. */
async function shapeOf(
  { session }: AddressSpace,
  { written, nodeId }: Target,
  present: DataValue,
): Promise<Shape> {
  const { value, statusCode } = present;
  if (!nodeId || isUnknownNode(statusCode.name) || statusCode.name === 'BadAttributeIdInvalid')
    throw new Error(nodeFault(written, statusCode.name));
  if (value.dataType !== DataType.Null)
    return { dataType: value.dataType, isArray: value.arrayType !== VariantArrayType.Scalar };
  const rank = await session.read({ nodeId, attributeId: AttributeIds.ValueRank });
  return { dataType: await session.getBuiltInDataType(nodeId), isArray: rank.value.value >= 0 };
}

/** Nothing is written unless every node is there and every value fits. */
export async function write(
  space: AddressSpace,
  parameters: JsonObject,
  signal: AbortSignal,
): Promise<JsonObject> {
  const { values } = opcuaWrite.parse(parameters);
  const targets = await space.locate(values.map(({ nodeId }) => nodeId));
  const present = await valuesOf(space, targets);
  const writes = [];
  for (const [index, target] of targets.entries()) {
    const shape = await shapeOf(space, target, present[index] as DataValue);
    const subject = `The ${DataType[shape.dataType]} node "${target.written}"`;
    const variant = fitting(subject, () => jsonToVariant(values[index]?.value ?? null, shape));
    if (!variant) throw new Error(`${subject} cannot be written whole; write its members.`);
    writes.push({ ...target, variant });
  }

  signal.throwIfAborted();
  // With no timestamps, which many controllers refuse.
  const statuses = await space
    .inBatches(writes, (batch) =>
      space.session.write(
        batch.map(({ nodeId, variant }) => ({
          nodeId: nodeId as NodeId,
          attributeId: AttributeIds.Value,
          value: { value: variant },
        })),
      ),
    )
    .catch((error: unknown) => Promise.reject(new Unanswered(inWords('write', error).message)));
  const faults = writes.flatMap(({ written }, index) => {
    const status = statuses[index]?.name ?? 'Bad';
    return status.startsWith('Good') ? [] : [nodeFault(written, status)];
  });
  const others = writes.length - faults.length;
  if (others === 0) throw new Error(faults.join(' '));
  if (faults.length > 0)
    throw new Unanswered(`Only ${others} of ${writes.length} values were written. ${faults.join(' ')}`);
  return {
    results: writes.map(({ written, variant }) => ({
      nodeId: written,
      value: variantToJson(variant),
      dataType: DataType[variant.dataType],
    })),
  };
}
