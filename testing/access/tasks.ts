import { createTask } from '../tasks';
import { SHIRT } from '../tunnel';

/** The task is at the point that this gives the device. */
export async function furnishTasks(owner, marker: string, deviceId: string) {
  const point = `Door ${marker}`;
  const { setLogicalPoint } = await owner.graphql(
    'mutation ($point: String!, $deviceId: ID!) { setLogicalPoint(name: $point, deviceId: $deviceId) { id } }',
    { point, deviceId },
  );
  const documents = [{ products: [{ gtin: SHIRT, quantity: 1 }] }];
  const task = await createTask(owner, { point, name: `Order ${marker}`, documents });
  return {
    'Task.id': task.id,
    'deleteTask.id': task.id,
    'LogicalPoint.id': setLogicalPoint.id,
    'CreateTaskInput.point': 'A name',
    documents,
  };
}
