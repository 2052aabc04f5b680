import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { Repository } from '../../src/git/repository.js';
import { openViewedState } from '../../src/viewer/open.js';
import { serveViewer } from '../../src/viewer/server.js';
import { appending, replacing, tempDir, type Files } from './repo.js';
import { HOLDS_SPEC, RIDES_CODE, RIDES_SPEC, specText } from './review.js';

const onPath = (name: string) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

export const CHROMIUM = [
  process.env.CHROMIUM_PATH ?? '',
  ...['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath),
  chromium.executablePath(),
].find((path) => existsSync(path));

/** No name resolves, so the browser can reach nothing but loopback. */
export const launchChromium = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] });

export async function serve(dir: string, range?: string) {
  process.env.INTENT_CACHE_DIR = tempDir();
  const repository = await Repository.open(dir);
  return serveViewer(repository, () => openViewedState(repository, range));
}

/** A pull request on the bike share that makes rentals call payments, shortens the free time and adds a spec. */
export const BLOCKED_CHANGE: Files = {
  [RIDES_CODE]: (code) =>
    `import { holdDeposit } from '../payments/deposit.js';\n${code}\n// @implements SPEC-0004#AC-1\nexport const reserve = (rider: string) => holdDeposit(rider);\n`,
  [RIDES_SPEC]: replacing('first 30 minutes', 'first 20 minutes'),
  [HOLDS_SPEC]: specText({ links: ['Provides: [[API-RENTALS-V1]]'] }),
};

export const UNCERTAIN_EDGE: Files = {
  'components/payments.yaml': appending(
    'depends_on:\n  - id: COMP-stations\n    confidence: 0.7\n    evidence: named in compose.yaml\n',
  ),
};
