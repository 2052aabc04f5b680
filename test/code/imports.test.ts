import { describe, expect, it } from 'vitest';
import { importsOf } from '../../src/code/imports/index.js';
import { ParseCache } from '../../src/parsing/parse-cache.js';
import { memorySnapshot } from '../../src/git/snapshot.js';

/** Where the imports of the first file lead. An outside package stands as its name in angle brackets. */
async function targetsOf(files: Record<string, string | object>) {
  const texts = Object.entries(files).map(([path, content]) => [
    path,
    typeof content === 'string' ? content : JSON.stringify(content),
  ]);
  const tree = { snapshot: memorySnapshot(Object.fromEntries(texts)), cache: new ParseCache() };
  const { imports } = await importsOf(tree, Object.keys(files).slice(0, 1));
  return imports.map(({ targets, specifier }) => targets.join(' or ') || `<${specifier}>`);
}

const layouts: Record<string, [string, Record<string, string | object>, string[]][]> = {
  'JavaScript beyond import statements': [
    [
      'createRequire',
      {
        'a/x.mjs':
          "import { createRequire as make } from 'node:module';\nconst load = make(import.meta.url);\nload('../b');\nload.resolve('../c');\nmake(import.meta.url)('../d');",
      },
      ['<node:module>', 'b', 'c', 'd'],
    ],
    [
      'URLs',
      {
        'a/x.js':
          "new URL('../b.js', import.meta.url);\nnew URL('../c.js', location.href);\nnew URL('..', import.meta.url);",
      },
      ['b.js'],
    ],
    [
      'globs',
      {
        'a/x.js': "import.meta.glob(['../*/p.js', '!../c/**']);\nimport(`../c/${name}.js`);",
        'b/p.js': '',
        'c/p.js': '',
      },
      ['b/p.js', 'c/p.js'],
    ],
    [
      'Vue',
      {
        'a/X.vue': `<!-- <script>import '../no'</script> -->\n<script src="../b.js" />\n<script setup lang="ts" generic="T extends A<B>">import '../c'</script>\n<p>import '../no'</p>`,
      },
      ['b.js', 'c'],
    ],
    ['Astro', { 'a/X.astro': "---\nimport '../b';\n---\n<script>import '../c';</script>" }, ['b', 'c']],
  ],
  'generated code': [
    [
      'a class that is not there',
      { 'a/X.java': 'import org.bikes.pay.FareProto;', 'b/Pay.java': 'package org.bikes.pay; class Pay {}' },
      ['b/Pay.java'],
    ],
    [
      'a module that is not there',
      {
        'a/x.py': 'from b.pay.gen.fare_pb2 import Fare\nimport redis.asyncio.client',
        'b/pay/fare.proto': '',
        'redis/redis.conf': '',
      },
      ['b/pay/gen', '<redis.asyncio.client>'],
    ],
  ],
  TypeScript: [
    [
      'every form of import',
      {
        'a/x.ts':
          "import type A from './a.js';\nexport * from '../b';\nimport c = require('./c');\nawait import(`./d`);\nrequire(name);\n// import './e'\nimport 'fs';",
        'a/a.ts': '',
        'b/index.tsx': '',
        'a/c.js': '',
        'a/d.mjs': '',
      },
      ['a/a.ts', 'b/index.tsx', 'a/c.js', 'a/d.mjs', '<fs>'],
    ],
    [
      'imports after a syntax error, and with escapes',
      {
        'x.ts': "import './\\u0061';\nfunction ( {{\nimport { b } from './b';\nArray.from('./c');",
        'a.ts': '',
        'b.ts': '',
      },
      ['a.ts', 'b.ts'],
    ],
    [
      'paths inherited through extends',
      {
        'apps/web/x.ts': "import '@lib/a'; import 'zod';",
        'apps/web/tsconfig.json': { extends: ['../../config/base'] },
        'config/base.json': '{ /* c */ "compilerOptions": { "paths": { "@lib/*": ["../libs/*/src",] } } }',
        'libs/a/src/index.ts': '',
      },
      ['libs/a/src/index.ts', '<zod>'],
    ],
    [
      'baseUrl',
      {
        'src/a/x.js': "require('b/y'); require('react');",
        'jsconfig.json': { compilerOptions: { baseUrl: 'src' } },
        'src/b/y.js': '',
      },
      ['src/b/y.js', '<react>'],
    ],
    [
      'a solution-style tsconfig',
      {
        'src/x.ts': "import '@/y';",
        'tsconfig.json': { references: [{ path: './tsconfig.app.json' }] },
        'tsconfig.app.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
        'src/y.ts': '',
      },
      ['src/y.ts'],
    ],
    [
      'a pnpm workspace, beside an example that has the name of a library',
      {
        'p/a/x.ts': "import '@o/b/util'; import 'react';",
        'pnpm-workspace.yaml': 'packages: [p/*]',
        'p/b/package.json': { name: '@o/b', exports: { './*': { import: './lib/*.js' } } },
        'p/b/lib/util.ts': '',
        'examples/react/package.json': { name: 'react' },
      },
      ['p/b/lib/util.ts', '<react>'],
    ],
    [
      'a linked package and a subpath import',
      {
        'a/x.js': "import 'b'; import '#db';",
        'a/package.json': { dependencies: { b: 'file:../b' }, imports: { '#db': './db/pool.js' } },
        'a/db/pool.js': '',
        'b/package.json': { main: 'main.js' },
        'b/main.js': '',
      },
      ['b/main.js', 'a/db/pool.js'],
    ],
  ],
  Python: [
    [
      'packages with no build file',
      {
        'a/x.py': 'import pay\nimport tax\nimport redis',
        'b/src/pay/__init__.py': '',
        'c/tax/tax/__init__.py': '',
        'b/redis/__init__.py': '',
      },
      ['b/src/pay/__init__.py', 'c/tax/tax/__init__.py', '<redis>'],
    ],
    [
      'relative imports',
      { 'p/a/x.py': 'from . import y\nfrom ..b.z import f, g\n', 'p/__init__.py': '', 'p/a/y.py': '', 'p/b/z.py': '' },
      ['p/a/y.py', 'p/b/z.py'],
    ],
    [
      'src layouts in a monorepo',
      {
        'a/src/a/x.py': 'import json, redis\nimport pay.card as c\nif x:\n  importlib.import_module("pay")\n',
        'b/pyproject.toml': '',
        'b/src/pay/__init__.py': '',
        'b/src/pay/card.py': '',
        'b/src/json.py': '',
        'redis/redis.conf': '',
      },
      ['<json>', '<redis>', 'b/src/pay/card.py', 'b/src/pay/__init__.py'],
    ],
  ],
  Go: [
    [
      'nested and replaced modules',
      {
        'a/x.go': 'package a\nimport (\n "fmt"\n p "o.test/r/b/pay"\n "o.test/old"\n "o.test/rest"\n)',
        'go.mod': 'module o.test/r\nreplace o.test/old v1.0.0 => ./third\n',
        'pay/go.mod': 'module o.test/r/b\n',
        'pay/pay/p.go': '',
        'third/t.go': '',
      },
      ['<fmt>', 'pay/pay/p.go', 'third/t.go', '<o.test/rest>'],
    ],
  ],
  Java: [
    [
      'Maven modules, with static, wildcard and inline names',
      {
        'a/src/main/java/o/a/X.java':
          'package o.a;\nimport static o.b.Y.f;\nimport o.c.*;\nimport java.util.List;\nclass X { o.d.W w; }',
        'b/src/main/java/o/b/Y.java': 'package o.b; class Y {}',
        'c/Z.java': 'package o.c;\nclass Z {}',
        'd/o/d/W.java': 'package o.d; class W {}',
      },
      ['b/src/main/java/o/b/Y.java', 'c/Z.java', '<java.util.List>', 'd/o/d/W.java'],
    ],
  ],
  Kotlin: [
    [
      'folders that leave out the root package',
      {
        'a/X.kt': 'package o.a\nimport o.pay.charge\nimport o.pay.Card as C\nimport kotlinx.io.Buffer\n',
        'b/Fees.kt': 'package o.pay\nfun charge() = 1\n',
        'b/Types.kt': 'package o.pay\ndata class Card(val n: Int)\n',
      },
      ['b/Fees.kt', 'b/Types.kt', '<kotlinx.io.Buffer>'],
    ],
  ],
  Rust: [
    [
      'a Cargo workspace',
      {
        'a/src/lib.rs': 'use o_pay::{card::Card, self};\nuse money as m;\nuse serde::Serialize;\n',
        'a/Cargo.toml':
          '[package]\nname="a"\n[dependencies]\no-pay={workspace=true}\nmoney={path="../c",package="cash"}\nserde="1"',
        'Cargo.toml': '[workspace.dependencies]\no-pay={path="b"}',
        'b/src/lib.rs': '',
        'b/src/card.rs': '',
        'c/src/lib.rs': '',
      },
      ['b/src/card.rs', 'b/src/lib.rs', 'c/src/lib.rs', '<serde::Serialize>'],
    ],
    [
      'the modules of one crate',
      {
        'src/a/x.rs': 'use crate::b::f;\nuse super::y::G;\nfn h() { crate::c::run(); }\nmod tests { use super::*; }',
        'Cargo.toml': '[package]\nname="a"',
        'src/b/mod.rs': '',
        'src/a/y.rs': '',
        'src/c.rs': '',
      },
      ['src/b/mod.rs', 'src/a/y.rs', 'src/a/x.rs', 'src/c.rs'],
    ],
  ],
  'C#': [
    [
      'namespaces of both styles, and one that is spread out',
      {
        'A/X.cs':
          'using System.Linq;\nglobal using O.Pay;\nusing static O.Tax.Rates;\nusing S = O.Shared;\nnamespace O.A;\nclass X { O.Tax.Zone z; }',
        'B/P.cs': 'namespace O.Pay;\nclass P {}',
        'C/R.cs': 'namespace O.Tax {\n class Rates {} }',
        'C/Z.cs': 'namespace O.Tax;\nenum Zone {}',
        'B/S.cs': 'namespace O.Shared;',
        'C/S.cs': 'namespace O.Shared;',
      },
      ['<System.Linq>', 'B/P.cs', 'C/R.cs', 'B/S.cs or C/S.cs', 'C/Z.cs'],
    ],
  ],
  Ruby: [
    [
      'a lib folder with no manifest',
      { 'a/x.rb': "require 'pay/card'", 'b/lib/pay/card.rb': '' },
      ['b/lib/pay/card.rb'],
    ],
    [
      'gems in one repository',
      {
        'a/lib/x.rb': "require 'json'\nrequire 'pay/card'\nrequire_relative 'y'\nautoload :Z, 'pay'\n",
        'a/lib/y.rb': '',
        'b/pay.gemspec': '',
        'b/lib/pay.rb': '',
        'b/lib/pay/card.rb': '',
      },
      ['<json>', 'b/lib/pay/card.rb', 'a/lib/y.rb', 'b/lib/pay.rb'],
    ],
  ],
};

describe.each(Object.entries(layouts))('%s', (_, cases) => {
  it.each(cases)('resolves %s', async (_name, files, expected) => {
    expect(await targetsOf(files)).toEqual(expected);
  });
});
