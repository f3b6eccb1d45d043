import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { ApiError, graphql, request } from '@/app/_api/graphql';
import type { Json } from '@/lib/json';
import type { ProcessFile } from '@/model/process-file';

const CREATE = graphql('mutation CreateProcess($file: JSON!) { createProcess(file: $file) { id } }');

async function create(file: ProcessFile, number = 1): Promise<string> {
  const name = number === 1 ? file.name : `${file.name} ${number}`;
  try {
    return (await request(CREATE, { file: { ...file, name } as Json })).createProcess.id;
  } catch (error) {
    if (error instanceof ApiError && error.code === 'CONFLICT') return create(file, number + 1);
    throw error;
  }
}

/** Makes a draft, with a number after its name if that is taken, and opens it in the editor. */
export function useCreate(): UseMutationResult<string, Error, ProcessFile> {
  const router = useRouter();
  return useMutation({
    mutationFn: (file) => create(file),
    onSuccess: (id) => router.push(`/processes/${id}/edit`),
  });
}
