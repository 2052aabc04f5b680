import fc from 'fast-check';
import { expect, it } from 'vitest';
import { javascript } from '../../src/code/imports/javascript.js';
import { importsInPlainHeader } from '../../src/code/imports/plain-header.js';
import { withSyntaxTree } from '../../src/code/syntax.js';

const PLAIN = [
  "import a from './a.js';",
  'import { b, type C } from "../b"',
  "import * as d from 'd'; // from 'e'",
  "import {\n  f,\n  from,\n} from './f';",
  "import './g.css';",
  "export * from './h';",
  "export type { I } from './i';",
  "// import j from './j';",
  "/*\nimport k from './k';\n*/",
  '',
];
const OTHER = [
  'export const fromDock = 1;',
  'export { fromDock }',
  "const l = require('./l');",
  "await import('./m');",
  "import n = require('./n');",
  "import o from './o' with { type: 'json' };",
  "import p from './\\u0070';",
  "import { q /* r */ } from './q';",
  "export { s } from /* t */ './s';",
  "new Worker('./u.js');",
  "new URL('./v.js', import.meta.url);",
  "const w = `\nimport w from './w';\n`;",
  "import x from './x'; import y from './y';",
];

it('finds what the grammar finds, wherever it answers', async () => {
  const line = fc.oneof({ weight: 3, arbitrary: fc.constantFrom(...PLAIN) }, fc.constantFrom(...OTHER));
  let answers = 0;
  for (const lines of fc.sample(fc.array(line, { maxLength: 6, minLength: 1 }), { seed: 5, numRuns: 1500 })) {
    const code = lines.join('\n');
    const plain = importsInPlainHeader(code);
    if (!plain) continue;
    answers++;
    expect(plain, code).toEqual(await withSyntaxTree('typescript', code, (root) => javascript.importsIn(root)));
  }
  expect(answers).toBeGreaterThan(500);
});
