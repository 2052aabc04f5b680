// The XML files of zip archives, unpacked in memory and within limits.
import { buffer } from 'node:stream/consumers';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import type { Entry, Options, ZipFile } from 'yauzl';
import { CannotJudge, messageOf } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { inMegabytes, LIMITS } from '../../model/limits.js';
import type { ResultFile } from './junit.js';

const isZip = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 2) === 'PK';
const isXml = ({ fileName }: Entry): boolean => /\.xml$/i.test(fileName) && !fileName.startsWith('__MACOSX/');

function entriesOf(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on('end', () => resolve(entries)).on('error', reject);
    zip.readEntry();
  });
}

/** What is no zip is the file itself. A stream ends with an error as soon as it outgrows its declared size. */
export async function unpacked(archives: ResultFile[]): Promise<ResultFile[]> {
  const { fromBuffer } = (await import('yauzl')).default;
  const files: ResultFile[] = [];
  const left = { entries: LIMITS.resultFiles as number, bytes: LIMITS.resultBytes as number };
  for (const { name, bytes } of archives) {
    if (!isZip(bytes)) {
      files.push({ name, bytes });
      continue;
    }
    try {
      const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(bytes, { lazyEntries: true });
      if ((left.entries -= zip.entryCount) < 0) throw new Error(`it has more than ${LIMITS.resultFiles} entries`);
      const entries = (await entriesOf(zip)).filter(isXml);
      if (entries.length === 0) throw new Error('it holds no XML file');
      left.bytes -= entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0);
      if (left.bytes < 0) throw new Error(`it unpacks to more than ${inMegabytes(LIMITS.resultBytes)}`);
      const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));
      for (const entry of entries)
        files.push({ name: `${name}/${entry.fileName}`, bytes: await buffer(await open(entry)) });
    } catch (error) {
      throw new CannotJudge(`The artifact ${quoted(name)} cannot be unpacked: ${messageOf(error).slice(0, 200)}.`);
    }
  }
  return files;
}
