import { PlusIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/app/_ui/button';
import { ErrorText } from '@/app/_ui/field';
import { useCreate } from './use-create';

export function NewButton(): ReactNode {
  const { mutate, error, isPending, isSuccess } = useCreate();
  return (
    <>
      <Button
        look="primary"
        disabled={isPending || isSuccess}
        onClick={() => mutate({ format: 1, name: 'Untitled process', nodes: [], edges: [] })}
      >
        <PlusIcon size={14} /> New process
      </Button>
      <ErrorText>{error?.message}</ErrorText>
    </>
  );
}
