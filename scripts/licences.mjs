// The licences of the packages whose code we ship.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(?:licen[cs]e|copying|notice|third.?party)/i;

const folders = new Set();

export function noteShipped(file) {
  const folder = PACKAGE_FOLDER.exec(file.replaceAll('\\', '/'))?.[0];
  if (folder) folders.add(folder);
}

/** An esbuild plugin that notes each package in a bundle. */
export const noteBundled = {
  name: 'note-bundled',
  setup(bundler) {
    bundler.initialOptions.metafile = true;
    bundler.onEnd(({ metafile }) => Object.keys(metafile?.inputs ?? {}).forEach(noteShipped));
  },
};

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  if (texts.length === 0)
    texts.push(`The package has no licence file. Author: ${author?.name ?? author ?? 'not named'}.`);
  return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
}

export function writeLicences(file) {
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  writeFileSync(file, `${['Intent Gate bundles these packages.', ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`);
}
