import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import { useEdit } from '@/app/_api/use-edit';
import { Button } from '@/app/_ui/button';
import { Field } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog } from '@/app/_ui/form-dialog';
import { useChange } from '../changes';
import type { PlanPicture } from '../plan/floor-plan';
import { PICTURE } from './documents';

const SET = graphql(`
  mutation SetFloorPicture($floorId: ID!, $picture: FloorPictureInput) {
    setFloorPicture(floorId: $floorId, picture: $picture) { id }
  }
`);

const MAX_SIDE_PIXELS = 2_400;
const METRES = { type: 'number', step: 'any', required: true };

interface Source {
  url: string;
  /** Its height over its width. */
  aspect: number;
}

function valuesOf(stored: PlanPicture | null): {
  picture: Source | null;
  x: number;
  y: number;
  width: number;
} {
  const { x = 0, y = 0, width = 20 } = stored ?? {};
  return { picture: stored && { url: stored.url, aspect: stored.height / stored.width }, x, y, width };
}

/** Whatever the browser can show, made small enough to store. */
async function shrunk(file: File): Promise<Source> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image
    .decode()
    .catch(() => Promise.reject(new Error(`"${file.name}" is not a picture that this browser can open.`)))
    .finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(1, MAX_SIDE_PIXELS / Math.max(image.width, image.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width * scale,
    height: image.height * scale,
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return { url: canvas.toDataURL('image/webp', 0.8), aspect: image.height / image.width };
}

export function PictureDialog({
  floorId,
  stored,
  onClose,
}: {
  floorId: string;
  stored: PlanPicture | null;
  onClose(): void;
}): ReactNode {
  const [file, setFile] = useState<File>();
  const { opened, merge } = useEdit(
    { floorPicture: stored },
    {
      valuesOf: ({ floorPicture }) => valuesOf(floorPicture),
      reread: () => request(PICTURE, { id: floorId }),
      labels: { x: 'Left at', y: 'Bottom at' },
    },
  );
  const saved = opened.floorPicture;
  const untouched = valuesOf(saved);
  const mutation = useChange<FormText | null>(async (text) => {
    const edited = text
      ? {
          picture: file ? await shrunk(file) : untouched.picture,
          x: Number(text('x')),
          y: Number(text('y')),
          width: Number(text('width')),
        }
      : { ...untouched, picture: null };
    const { picture, ...place } = (await merge(edited, ['picture'])).merged;
    return request(SET, {
      floorId,
      picture: picture && { ...place, url: picture.url, height: place.width * picture.aspect },
    });
  }, onClose);
  return (
    <FormDialog title="Picture of the floor" submit="Save" mutation={mutation} onClose={onClose}>
      <Field
        label="Picture"
        type="file"
        accept="image/*"
        required={!saved}
        onChange={({ target }) => setFile(target.files?.[0])}
      />
      <div className="grid grid-cols-3 gap-3">
        <Field label="Width (m)" name="width" {...METRES} defaultValue={untouched.width} />
        <Field label="Left at (m)" name="x" {...METRES} defaultValue={untouched.x} />
        <Field label="Bottom at (m)" name="y" {...METRES} defaultValue={untouched.y} />
      </div>
      {saved && (
        <Button className="self-start" onClick={() => mutation.mutate(null)}>
          Remove the picture
        </Button>
      )}
    </FormDialog>
  );
}
