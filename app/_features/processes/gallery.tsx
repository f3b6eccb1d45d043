import type { ReactNode } from 'react';
import { graphql, useRequest } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { Dialog, DialogActions } from '@/app/_ui/dialog';
import { ErrorText } from '@/app/_ui/field';
import { DialogButton } from '@/app/_ui/open-dialog';
import { Loaded } from '@/app/_ui/states';
import { asProcessFile, describeNode } from '../graph/describe';
import { NodeIcon } from '../graph/node-card';
import { useCreate } from './use-create';

const EXAMPLES = graphql('query Examples { exampleProcesses }');
const MAX_ICONS = 6;

export function Gallery(): ReactNode {
  const query = useRequest(['examples'], EXAMPLES, {}, { staleTime: 'static' });
  const { mutate, error, isPending, isSuccess } = useCreate();
  return (
    <Loaded query={query}>
      {({ exampleProcesses }) => (
        <>
          <ul aria-label="Examples" className="grid grid-cols-[repeat(auto-fit,minmax(16rem,1fr))] gap-3">
            {exampleProcesses.map(asProcessFile).map((file) => (
              <li key={file.name}>
                <button
                  type="button"
                  disabled={isPending || isSuccess}
                  onClick={() => mutate(file)}
                  className="flex size-full flex-col gap-1 rounded-lg border p-4 text-left hover:border-accent"
                >
                  <span className="mb-2 flex gap-1">
                    {[...new Set(file.nodes.map((node) => describeNode(node).icon))]
                      .slice(0, MAX_ICONS)
                      .map((icon) => (
                        <NodeIcon key={icon} icon={icon} />
                      ))}
                  </span>
                  <span className="font-medium">{file.name}</span>
                  <span className="text-muted">{file.description}</span>
                </button>
              </li>
            ))}
          </ul>
          <ErrorText>{error?.message}</ErrorText>
        </>
      )}
    </Loaded>
  );
}

export function ExamplesButton(): ReactNode {
  return (
    <DialogButton
      dialog={(onClose) => (
        <Dialog title="Start from an example" onClose={onClose}>
          <Gallery />
          <DialogActions>
            <Button onClick={onClose}>Cancel</Button>
          </DialogActions>
        </Dialog>
      )}
    >
      Examples
    </DialogButton>
  );
}
