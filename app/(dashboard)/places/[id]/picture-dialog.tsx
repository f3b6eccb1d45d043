import { type ReactNode, useState } from 'react';
import { graphql, request } from '@/app/_api/graphql';
import type { PlanPicture } from '@/app/_places/floor-plan';
import { Button } from '@/app/_ui/button';
import { FILE_CONTROL, Field, Labelling } from '@/app/_ui/field';
import { FormDialog } from '@/app/_ui/form-dialog';
import { type FormText, useChange } from '../changes';

const SET = graphql(`
  mutation SetFloorPicture($floorId: ID!, $picture: FloorPictureInput) {
    setFloorPicture(floorId: $floorId, picture: $picture) { id }
  }
`);

const LONGEST_SIDE_PIXELS = 2_400;

/** Whatever the browser can show, made small enough to store. `aspect` is its height over its width. */
async function shrunk(file: File): Promise<{ url: string; aspect: number }> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image
    .decode()
    .catch(() => Promise.reject(new Error(`"${file.name}" is not a picture that this browser can open.`)))
    .finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(1, LONGEST_SIDE_PIXELS / Math.max(image.width, image.height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: image.width * scale,
    height: image.height * scale,
  });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return { url: canvas.toDataURL('image/webp', 0.8), aspect: image.height / image.width };
}

export function PictureDialog({
  floorId,
  saved,
  onClose,
}: {
  floorId: string;
  saved: PlanPicture | null | undefined;
  onClose(): void;
}): ReactNode {
  const [file, setFile] = useState<File>();
  const mutation = useChange<FormText | null>(async (text) => {
    const source =
      text && (file ? await shrunk(file) : saved && { url: saved.url, aspect: saved.height / saved.width });
    if (!text || !source) return request(SET, { floorId, picture: null });
    const width = Number(text('width'));
    const picture = {
      url: source.url,
      x: Number(text('x')),
      y: Number(text('y')),
      width,
      height: width * source.aspect,
    };
    return request(SET, { floorId, picture });
  }, onClose);
  return (
    <FormDialog title="Picture of the floor" submit="Save" mutation={mutation} onClose={onClose}>
      <Labelling label="Picture">
        {(control) => (
          <input
            {...control}
            type="file"
            accept="image/*"
            required={!saved}
            className={FILE_CONTROL}
            onChange={({ target }) => setFile(target.files?.[0])}
          />
        )}
      </Labelling>
      <div className="grid grid-cols-3 gap-3">
        <Field
          label="Width (m)"
          name="width"
          type="number"
          step="any"
          required
          defaultValue={saved?.width ?? 20}
        />
        <Field label="Left at (m)" name="x" type="number" step="any" required defaultValue={saved?.x ?? 0} />
        <Field
          label="Bottom at (m)"
          name="y"
          type="number"
          step="any"
          required
          defaultValue={saved?.y ?? 0}
        />
      </div>
      {saved && (
        <Button className="self-start" onClick={() => mutation.mutate(null)}>
          Remove the picture
        </Button>
      )}
    </FormDialog>
  );
}
