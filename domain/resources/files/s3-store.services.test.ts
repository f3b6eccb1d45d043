import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import {
  CreateBucketCommand,
  ListMultipartUploadsCommand,
  ListObjectsV2Command,
  S3Client,
} from '@aws-sdk/client-s3';
import { expect, test, vi } from 'vitest';
import { graph } from '@/testing/graph';
import { freePort, serverProcess } from '@/testing/server-process';
import { pythonWith } from '@/testing/services/cache';
import { startStack } from '@/testing/stack';

vi.stubEnv('AWS_EC2_METADATA_DISABLED', 'true');
const port = await freePort();
const bin = await pythonWith('moto', ['moto[s3]==5.2.5', 'flask==3.1.3', 'flask-cors==6.0.5']);
await serverProcess(join(bin, 'moto_server'), ['-H', '127.0.0.1', '-p', String(port)], { port });

const endpoint = `http://127.0.0.1:${port}`;
const credentials = { accessKeyId: 'test', secretAccessKey: 'test' };
const s3 = new S3Client({ endpoint, credentials, region: 'us-east-1', forcePathStyle: true });
const Bucket = 'depot';
await s3.send(new CreateBucketCommand({ Bucket }));

const stack = await startStack({
  env: {
    MILLRACE_FILES: 's3://depot/millrace',
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
  },
});
const keysUnder = async (folder) =>
  (await s3.send(new ListObjectsV2Command({ Bucket, Prefix: `millrace/${folder}/` }))).Contents ?? [];

test('a run reads its uploads from the bucket and writes to it, and they go with their process', async () => {
  const org = await stack.newOrganization();
  const nodes = {
    read: ['table.read', {}],
    write: ['table.write', { delimiter: ';', byteOrderMark: false }],
  };
  const process = await org.push(graph(nodes, ['start > read > write']));
  const large = randomBytes(12 * 2 ** 20);
  const body = new FormData();
  for (const file of [
    new File(['a,b\n1,2'], 'in.csv'),
    new File([large], 'large.bin'),
    new File([], 'empty.txt'),
  ])
    body.append('file', file);
  const { runId } = await (await org.post(process, body)).json();
  const { output } = await org.finished(runId);
  const { run } = await org.graphql('query ($runId: ID!) { run(id: $runId) { files { id } } }', { runId });
  const download = async ({ id }) =>
    Buffer.from(await (await fetch(`${stack.url}/api/v1/files/${id}`, { headers: org.credentials })).bytes());

  expect(String(await download(output))).toBe('a;b\r\n1;2\r\n');
  expect((await download(run.files[1])).equals(large)).toBe(true);
  expect(await download(run.files[2])).toHaveLength(0);
  expect(await keysUnder(org.organizationId)).toHaveLength(4);
  await org.graphql('mutation ($id: ID!) { deleteProcess(id: $id) }', { id: process.id });
  expect(await keysUnder(org.organizationId)).toEqual([]);
});

test('an upload that breaks off leaves neither an object nor its parts', async () => {
  const { files } = stack.platform;
  const file = { organizationId: 'broken', id: 'one' };
  async function* content() {
    for (let megabytes = 0; megabytes < 18; megabytes += 1) yield Buffer.alloc(2 ** 20);
    throw new Error('It broke off.');
  }
  await expect(files.write(file, content())).rejects.toThrow('It broke off.');
  expect((await s3.send(new ListMultipartUploadsCommand({ Bucket }))).Uploads ?? []).toEqual([]);
  expect(await files.read(file)).toBeUndefined();
  await files.remove(file);
  await files.write(file, Buffer.from('whole'));
  expect(String(await buffer(await files.read(file)))).toBe('whole');
});
