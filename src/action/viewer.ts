// The viewer as a file, for a workflow to upload as an artifact.
import { analyseInProcess } from '../analysis/in-process.js';
import type { Analyst } from '../analysis/tasks.js';
import { detailForLog } from '../github/client/errors.js';
import type { RenderedReview } from '../analysis/rendered-review.js';
import type { Repository } from '../git/repository.js';
import type { Report } from '../model/report.js';
import type { Reviewed } from '../review/review.js';
import { saveOutput, warn } from './runner.js';

/** A job may review several times. The viewer shows the one whose report decides it. */
const reviews = new WeakMap<Report, Reviewed & { repository: Repository }>();

export const analyseAndKeep: Analyst = (task, input, place, host) =>
  analyseInProcess(task, input, place, {
    ...host,
    onReview: (reviewed, repository) => reviews.set(reviewed.report, { ...reviewed, repository }),
  });

/** The job's result reflects the gate, and never the viewer. */
export async function saveViewer({ report }: RenderedReview, name: string): Promise<void> {
  const reviewed = report && reviews.get(report);
  if (!reviewed) return;
  try {
    const { exportViewer } = await import('../viewer/export.js');
    saveOutput('viewer-path', 'intent.html', await exportViewer({ name, ...reviewed }));
  } catch (error) {
    warn(`The viewer was not written. ${detailForLog(error)}`);
  }
}
