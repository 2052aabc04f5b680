// Remembers what bootstrap has drafted, so that a second run does not bring back what a person deleted.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { readYaml, validated } from '../../parsing/yaml.js';
import { readText, type Snapshot } from '../../git/snapshot.js';
import { CannotJudge, UnreadableFile } from '../../model/errors.js';
import { placeOf } from '../write.js';

const RECORD_PATH = '.intent/bootstrap.json';

const recordSchema = z.object({ version: z.literal('1.0'), drafted: z.array(z.string()) });

export async function readRecord(snapshot: Snapshot): Promise<Set<string>> {
  const text = await readText(snapshot, RECORD_PATH);
  try {
    return new Set(text === undefined ? [] : validated(readYaml(text), recordSchema).drafted);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    throw new CannotJudge(`${RECORD_PATH}:${error.line}: ${error.message}. Repair it, or delete it to start afresh.`);
  }
}

export function writeRecord(root: string, drafted: Set<string>): void {
  const place = placeOf(root, RECORD_PATH);
  mkdirSync(dirname(place), { recursive: true });
  writeFileSync(place, `${JSON.stringify({ version: '1.0', drafted: [...drafted].sort() }, null, 2)}\n`);
}
