import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readComponent } from '../../src/formats/native/component.js';
import { decode, encodeAs } from '../../src/git/decode.js';
import { confirmEdge } from '../../src/viewer/confirm.js';
import { SAVED_FORMS } from '../support/encodings.js';
import { tempDir } from '../support/repo.js';

/** Confirms the file's first uncertain edge. */
function confirmed(bytes: Buffer): Buffer {
  const root = tempDir();
  writeFileSync(join(root, 'a.yaml'), bytes);
  confirmEdge(
    root,
    readComponent(decode(bytes), 'a.yaml').edges.find(({ confidence }) => confidence < 1)!,
  );
  return readFileSync(join(root, 'a.yaml'));
}

const BEFORE =
  '# Café €\ndepends_on:\n  - A\n  - id: B # why\n    # how\n    confidence: 0.5\n\n  - { id: C, confidence: 0.5 }\n';
const AFTER = '# Café €\ndepends_on:\n  - A\n  - B # why\n    # how\n\n  - { id: C, confidence: 0.5 }\n';

describe('confirming an edge', () => {
  it.each([
    ['specs: [{ id: "kiro:a", confidence: 0.5 }]', 'specs: ["kiro:a"]'],
    ['depends_on: [A, { id: B, confidence: 0.5 }, C] # end', 'depends_on: [A, B, C] # end'],
    ['depends_on: [{ id: B, # why\n  confidence: 0.5 }]', 'depends_on: [B # why\n             ]'],
    ["interfaces:\n  consumes:\n    id: '[[B]]'\n    confidence: 0.5\n", "interfaces:\n  consumes:\n    '[[B]]'\n"],
    ['interfaces:\n  provides:\n  - confidence: 0.5\n    id: B # end\n', 'interfaces:\n  provides:\n  - B # end\n'],
    [
      'depends_on:\n  - id: B\n    confidence: 0.5\n    evidence: >-\n      see #12\nname: a\n',
      'depends_on:\n  - B\nname: a\n',
    ],
  ])('changes only the entry in %j', (before, after) => {
    expect(confirmed(Buffer.from(before)).toString()).toBe(after);
  });

  it.each(SAVED_FORMS)('keeps comments, %s and line ends', (encoding, mark, lineEnd) => {
    const saved = (text: string) => encodeAs(mark + text.replaceAll('\n', lineEnd), encoding);
    expect(confirmed(saved(BEFORE))).toEqual(saved(AFTER));
  });

  it('refuses an entry that an anchor shares with another list', () => {
    const shared = 'depends_on:\n  - &b { id: B, confidence: 0.5 }\ninterfaces:\n  consumes: [*b]\n';
    expect(() => confirmed(Buffer.from(shared))).toThrow('a.yaml was not changed');
  });
});
