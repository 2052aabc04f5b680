import * as z from 'zod';
import { decode } from '../../git/decode.js';
import { urlPath } from '../../render/escape.js';
import type { Api } from './api.js';
import { nothingOn } from './errors.js';

const fileSchema = z.object({ content: z.string() });

/** A small file of the repository `name`. Undefined when it is missing, or not ours to read. */
export async function readRemoteFile(api: Api, name: string, path: string, ref?: string): Promise<string | undefined> {
  const request = api.get(fileSchema, `/repos/${name}/contents/${urlPath(path)}`, ref ? { ref } : {});
  const file = await request.catch(nothingOn(403, 404));
  return file && decode(Buffer.from(file.content, 'base64'));
}
