// All that the Action says to the runner.
import { randomUUID } from 'node:crypto';
import { appendFileSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { error, info, notice, setFailed, setOutput, warning } from '@actions/core';
import type { RenderedReview } from '../analysis/rendered-review.js';
import { LEVELS } from '../model/finding.js';
import { forLog, oneLine, shortened } from '../render/escape.js';
import { renderSarif } from '../render/sarif.js';
import { renderReportText } from '../render/text.js';

/** The runner shows ten of each level for a step, and one error is kept for the verdict. */
const MOST_ANNOTATIONS = 9;
const ANNOTATORS = { block: error, warn: warning, info: notice };

export const scratchDir = (): string => process.env.RUNNER_TEMP || tmpdir();

/** Prints text in which the runner must obey nothing. */
export function printInert(text: string): void {
  const token = randomUUID();
  info(`::stop-commands::${token}\n${forLog(text)}\n::${token}::`);
}

export const warn = (message: string): void => warning(oneLine(message));

export function addToSummary(markdown: string): void {
  const { GITHUB_STEP_SUMMARY: file } = process.env;
  if (file) appendFileSync(file, `${markdown}\n`);
}

function annotate({ checks }: RenderedReview): void {
  const annotations = checks.flatMap((check) => check.annotations);
  for (const level of LEVELS) {
    for (const { path, line, title, message } of annotations
      .filter((each) => each.level === level)
      .slice(0, MOST_ANNOTATIONS)) {
      ANNOTATORS[level](shortened(forLog(message), 4000), {
        title: oneLine(title),
        file: oneLine(path),
        startLine: line,
      });
    }
  }
}

/** Writes a file outside the checkout, and gives its path as an output. */
export function saveOutput(output: string, name: string, content: string): void {
  const path = join(mkdtempSync(join(scratchDir(), 'intent-report-')), name);
  writeFileSync(path, content);
  setOutput(output, path);
}

async function saveReports({ report }: RenderedReview): Promise<void> {
  if (!report) return;
  for (const [kind, value] of Object.entries({ json: report, sarif: await renderSarif(report) }))
    saveOutput(`${kind}-path`, `intent.${kind}`, JSON.stringify(value, null, 2));
}

/** The exit code comes last, so that a failing job has said everything first. */
export async function finish(outcome: RenderedReview): Promise<void> {
  const { report, failure, verdict } = outcome;
  printInert(report ? renderReportText(report, { colour: false }) : `The review could not run. ${failure?.reason}`);
  addToSummary(outcome.comment);
  annotate(outcome);
  await saveReports(outcome);
  setOutput('verdict', verdict);
  if (verdict !== 'pass') setFailed(oneLine(`Intent: ${failure?.reason ?? outcome.checks[0]?.title ?? verdict}`));
}
