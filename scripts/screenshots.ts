// Remakes docs/images/ from fixtures/bike-share: `npm run build && npx tsx scripts/screenshots.ts`.
// The comment needs an emoji font, such as Noto Color Emoji.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { CAP_FOR_A_DAY, runTests, VERIFIED_FARES } from '../demo/evidence.js';
import { renderComment } from '../src/render/comment.js';
import { PROJECT_ROOT, tempDir, TestRepo } from '../test/support/repo.js';
import { bikeShare, pullRequestRepo, reviewRepo } from '../test/support/review.js';
import { launchChromium, serve } from '../test/support/viewer.js';

// A plain likeness of a comment on GitHub.
const COMMENT_STYLE = `
  body { margin: 12px; font: 14px/1.5 -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; color: #1f2328 }
  article { border: 1px solid #d1d9e0; border-radius: 6px }
  header { padding: 8px 16px; color: #59636e; background: #f6f8fa; border-bottom: 1px solid #d1d9e0 }
  main { padding: 0 16px }
  a { color: #0969da; text-decoration: none }
  code { padding: 2px 5px; font: 85% Menlo, Consolas, 'Liberation Mono', monospace; background: #818b981f; border-radius: 6px }
  h3, h4, ul, p, table, details { margin: 14px 0 }
  table { border-collapse: collapse }
  th, td { padding: 6px 13px; border: 1px solid #d1d9e0 }
  tbody tr:nth-child(2n), pre { background: #f6f8fa }
  pre { margin: 8px 0; padding: 12px; border-radius: 6px }
  pre code { padding: 0; background: none }
  blockquote { margin: 0; padding: 0 1em; color: #59636e; border-left: 0.25em solid #d1d9e0 }
  ul { padding-left: 28px }
  li + li { margin-top: 4px }`;

const image = (name: string) => join(PROJECT_ROOT, 'docs/images', name);
const browser = await launchChromium();

const repo = pullRequestRepo({ base: VERIFIED_FARES, head: CAP_FOR_A_DAY });
const report = await reviewRepo(repo, { junit: [runTests(repo, 'change')] });
const comment = new MarkdownIt({ html: true }).render(renderComment(report, { fileUrl: () => '#' }));
const commentPage = await browser.newPage({ viewport: { width: 860, height: 100 }, deviceScaleFactor: 1.5 });
await commentPage.setContent(
  `<!doctype html><style>${COMMENT_STYLE}</style><article><header><b>intent-gate</b> commented</header><main>${comment}</main></article>`,
);
await commentPage.screenshot({ path: image('comment.png'), fullPage: true });

const dir = join(tempDir(), 'bike-share');
renameSync(new TestRepo(bikeShare).dir, dir);
const server = await serve(dir);
const viewerPage = await browser.newPage({ viewport: { width: 1500, height: 700 } });
await viewerPage.goto(`${server.url}#/explore/SPEC-0001?q=ride`);
await viewerPage.locator('.document').waitFor();
await viewerPage.screenshot({ path: image('viewer.png') });

await browser.close();
await server.close();
