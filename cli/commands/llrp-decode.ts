import { decodeRecording } from '@/device-bridge/drivers/llrp/codec/recording';
import { nameOf, printJson, readBytes } from '../kit/io';

export async function llrpDecode(file: string, options: { bodyOf?: string }): Promise<void> {
  printJson(decodeRecording(await readBytes(file), nameOf(file), options.bodyOf));
}
