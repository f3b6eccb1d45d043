/** Gives the owner an uploaded file, and returns the arguments that lead to it. */
export async function furnishFiles(owner, marker) {
  const upload = { method: 'POST', headers: owner.credentials, body: marker };
  const { id } = await (await fetch(`${owner.url}/api/v1/storage?name=${marker}.txt`, upload)).json();
  return {
    'createFileLink.id': id,
    'deleteFile.id': id,
    'testNode.files': [id],
    'testProcess.files': [id],
    'Pin.files': [id],
    '/storage': id,
    '/downloads': 'not-a-token',
  };
}
