import { eq } from 'drizzle-orm';
import { z } from 'zod';
import { floorPictures } from '@/db/schema/places';
import type { Actor } from '@/domain/access/actor';
import { recordAudit } from '@/domain/access/audit/record';
import type { DbContext } from '@/domain/kit/context';
import { findRow, hasId } from '@/domain/kit/rows';
import { refuseField, validated } from '@/domain/kit/validate';
import { MAX_DISTANCE_METRES } from '@/lib/geometry';
import { Refusal } from '@/model/errors';
import { megabytes } from '@/model/limits';
import { MAX_PICTURE_BYTES, type PictureFrame } from '@/model/places/floor-picture';
import { changePlaces } from './changing';
import { type Floor, requireFloorIn } from './floors';

export type FloorPicture = PictureFrame & { url: string };

const coordinate = z.number().min(-MAX_DISTANCE_METRES).max(MAX_DISTANCE_METRES);
const length = z.number().min(0.1).max(MAX_DISTANCE_METRES);
const FRAME = z.object({ x: coordinate, y: coordinate, width: length, height: length });

// Each type with the base 64 of the bytes that its files begin with. The server never decodes a picture.
const PICTURE = /^data:image\/(?:png;base64,iVBORw0KGg|jpeg;base64,\/9j\/|webp;base64,UklGR)[\w+/]*={0,2}$/;

function checkPicture(url: string): void {
  if ((url.length - url.indexOf(',') - 1) * 0.75 > MAX_PICTURE_BYTES + 2)
    throw new Refusal('TOO_LARGE', `The picture is over ${megabytes(MAX_PICTURE_BYTES)}.`, {
      field: 'url',
    });
  if (!PICTURE.test(url))
    refuseField('url', 'The picture must be a PNG, JPEG or WebP, as a data URL in base 64.');
}

export async function findFloorPicture(
  context: DbContext,
  actor: Actor,
  floorId: string,
): Promise<FloorPicture | undefined> {
  const found = await findRow(context, actor, floorPictures, hasId(floorPictures.floorId, floorId));
  return found && { url: found.url, ...found.frame };
}

/** Null takes the picture away. */
export function setFloorPicture(
  context: DbContext,
  actor: Actor,
  floorId: string,
  picture: FloorPicture | null,
): Promise<Floor> {
  if (picture) checkPicture(picture.url);
  const stored = picture && { url: picture.url, frame: validated(FRAME, picture) };
  return changePlaces(context, actor, async (tx) => {
    const floor = await requireFloorIn(tx, floorId);
    await tx.delete(floorPictures).where(eq(floorPictures.floorId, floorId));
    if (stored)
      await tx.insert(floorPictures).values({ ...stored, floorId, organizationId: actor.organizationId });
    const action = stored ? 'floor.picture_set' : 'floor.picture_removed';
    await recordAudit(tx, actor, { action, subject: floor.name });
    return floor;
  });
}
