// The one page, with its script and style inside it. It is the same served and exported.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';

/** The build puts the browser's code beside the bundle. When the source runs directly, it is in dist/. */
function asset(name: string): string {
  const bundled = new URL(`viewer/${name}`, import.meta.url);
  return readFileSync(existsSync(bundled) ? bundled : new URL(`../../dist/viewer/${name}`, import.meta.url), 'utf8');
}

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** `packs` holds base64 text by question. A page without any asks its server. */
export function renderPage(packs?: Map<string, string>): string {
  const [script, style] = [asset('main.js'), asset('main.css')];
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    `connect-src ${packs ? "'none'" : "'self'"}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    '<meta name="referrer" content="no-referrer">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<title>Intent</title>',
    '<link rel="icon" href="data:,">',
    `<style>${style}</style>`,
    '<body><div id="app"></div><noscript>The viewer needs JavaScript.</noscript>',
    ...[...(packs ?? [])].map(([question, pack]) => `<script type="text/plain" id="pack-${question}">${pack}</script>`),
    `<script>${script}</script>`,
    '</body></html>\n',
  ].join('\n');
}
