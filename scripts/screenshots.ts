// Remakes docs/images/ from fixtures/bike-share: `npm run build && npx tsx scripts/screenshots.ts`.
// The comment needs an emoji font, such as Noto Color Emoji.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { RIDE_CODE, WITH_DEPOSIT } from '../demo/story.js';
import { renderComment } from '../src/render/comment.js';
import { PROJECT_ROOT, tempDir, TestRepo } from '../test/support/repo.js';
import { bikeShare, reviewOf } from '../test/support/review.js';
import { launchChromium, serve } from '../test/support/viewer.js';

// A plain likeness of a comment on GitHub.
const COMMENT_STYLE = `
  body { margin: 12px; font: 14px/1.5 -apple-system, 'Segoe UI', Helvetica, Arial, sans-serif; color: #1f2328 }
  article { border: 1px solid #d1d9e0; border-radius: 6px }
  header { padding: 8px 16px; color: #59636e; background: #f6f8fa; border-bottom: 1px solid #d1d9e0 }
  main { padding: 0 16px }
  a { color: #0969da; text-decoration: none }
  code { padding: 2px 5px; font: 85% Menlo, Consolas, 'Liberation Mono', monospace; background: #818b981f; border-radius: 6px }
  h3, h4, ul { margin: 14px 0 }
  ul { padding-left: 28px }
  li + li { margin-top: 4px }`;

const image = (name: string) => join(PROJECT_ROOT, 'docs/images', name);
const browser = await launchChromium();

const report = await reviewOf({ title: 'Hold a deposit for a ride (SPEC-0001)', head: { [RIDE_CODE]: WITH_DEPOSIT } });
const comment = new MarkdownIt({ html: true }).render(renderComment(report, { fileUrl: () => '#' }));
const commentPage = await browser.newPage({ viewport: { width: 860, height: 100 }, deviceScaleFactor: 1.5 });
await commentPage.setContent(
  `<style>${COMMENT_STYLE}</style><article><header><b>intent-gate</b> commented</header><main>${comment}</main></article>`,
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
