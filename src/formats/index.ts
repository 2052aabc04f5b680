import type { Snapshot } from '../git/snapshot.js';
import type { Config } from '../model/config.js';
import { FileIndex } from './file-index.js';
import { mergeReadings, type Format, type Reading } from './format.js';
import { kiro } from './kiro/index.js';
import { native } from './native/index.js';
import { openFastTrace } from './openfasttrace/index.js';
import { openSpec } from './openspec/index.js';
import type { ParseCache } from './parse-cache.js';
import { settled } from './settle.js';
import { Source } from './source.js';
import { specKit } from './spec-kit/index.js';

/** Every format. A file that gives a node to one is not offered to those after it. */
export const FORMATS: Format[] = [native, openSpec, kiro, specKit, openFastTrace];

const isSwitchedOff = (setting: Config['formats'][string] | undefined): boolean =>
  setting === false || setting === 'off';

export async function readFormats(snapshot: Snapshot, config: Config, cache: ParseCache): Promise<Reading> {
  const files = new FileIndex(snapshot, config.ignore);
  const readings: Reading[] = [];
  for (const format of FORMATS) {
    const setting = config.formats[format.name];
    if (isSwitchedOff(setting)) continue;
    const source = new Source({ snapshot, config, cache, files }, typeof setting === 'object' ? setting.paths : []);
    const written = await format.read(source);
    const reading = format === native ? written : settled(format, written);
    readings.push({ ...reading, diagnostics: [...source.unreadable, ...reading.diagnostics] });
    for (const node of reading.nodes) files.claim(node);
  }
  return mergeReadings(readings);
}
