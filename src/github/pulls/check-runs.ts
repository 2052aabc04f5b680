import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import { plural } from '../../model/words.js';
import { CHECK_NAMES, type CheckContent } from '../../render/checks.js';
import { cutToBytes, shortened } from '../../render/escape.js';
import { hasStatus, nothingOn } from '../client/errors.js';
import { botLogin, sameLogin } from '../client/identity.js';
import type { Basis, Cause, RenderedReview } from '../../analysis/rendered-review.js';
import { checkRunSchema, type CheckRun } from '../client/schemas.js';
import type { Session } from '../client/session.js';

const [MAIN_CHECK] = CHECK_NAMES;
const SUMMARY_BYTES = 65_000;
const ANNOTATIONS_A_REQUEST = 50;
const MOST_ANNOTATIONS = 500;
const writtenSchema = checkRunSchema.pick({ id: true, started_at: true });
const LEVELS = { block: 'failure', warn: 'warning', info: 'notice' } as const;

type State = { status: 'in_progress' } | { status: 'completed'; conclusion: string };
type Output = { title: string; summary: string; annotations?: object[] };

/** What a run remembers, in its `external_id`. GitHub does not say which pull request a fork's run is for. */
export interface RunMemo {
  pulls: number[];
  /** What could change its verdict. Missing while the review is still running. */
  causes?: Cause[];
  /** With the commits abbreviated. */
  bases?: Basis[];
}

export function memoOf(run: CheckRun): RunMemo {
  const fields = new URLSearchParams(run.external_id);
  const numbers = fields.get('v') === '1' ? fields.getAll('pr').map(Number) : [];
  const causes = fields.get('on')?.split('.') as Cause[] | undefined;
  const bases = fields.getAll('at').flatMap((text) => {
    const [, pull, base, policy] = /^(\d+)\.([\da-f]+)\.([\da-f]+)$/.exec(text) ?? [];
    return base && policy ? [{ pull: Number(pull), base, policy }] : [];
  });
  return { pulls: numbers.filter(Number.isSafeInteger), causes, bases };
}

export const isOurExternalId = (id: string): boolean => id.startsWith('v=1&');

/** The random part tells this very write from others, when we must look whether it happened. */
function externalId({ pulls, causes, bases = [] }: RunMemo): string {
  const fields = ['v=1', ...pulls.slice(0, 10).map((number) => `pr=${number}`), `id=${randomBytes(4).toString('hex')}`];
  for (const { pull, base, policy } of bases.slice(0, 3))
    fields.push(`at=${pull}.${base.slice(0, 12)}.${policy.slice(0, 12)}`);
  return [...fields, ...(causes ? [`on=${causes.join('.')}`] : [])].join('&');
}

function annotationsOf(check: CheckContent): object[] {
  const placed = check.annotations.filter(({ path }) => path !== '').slice(0, MOST_ANNOTATIONS);
  return placed.map(({ path, line, level, title, message }) => ({
    path,
    start_line: Math.max(1, line),
    end_line: Math.max(1, line),
    annotation_level: LEVELS[level],
    title: shortened(title, 255),
    message: cutToBytes(message, 60_000),
  }));
}

function summaryOf({ summary, annotations }: CheckContent): string {
  const text = cutToBytes(summary, SUMMARY_BYTES);
  const unmarked = annotations.length - MOST_ANNOTATIONS;
  const notes = [
    text !== summary && 'The rest is left out, because GitHub takes no more. `intent check` prints all of it.',
    unmarked > 0 && `Not marked on their lines: ${plural(unmarked, 'more finding')}.`,
  ];
  return [text, ...notes.filter(Boolean)].join('\n\n');
}

/** A run stays open only when we will come back to end it. */
function stateOf(check: CheckContent, outcome: RenderedReview): State {
  if (check.verdict === 'pending' && outcome.waitsForCi) return { status: 'in_progress' };
  const conclusion = { pass: 'success', fail: 'failure', pending: 'action_required' }[check.verdict];
  return { status: 'completed', conclusion };
}

/** The check runs on one commit. */
export class CheckRuns {
  private constructor(
    private readonly session: Session,
    readonly sha: string,
    /** Oldest first. */
    private runs: CheckRun[],
  ) {}

  static async on(session: Session, sha: string): Promise<CheckRuns> {
    const listing = session.api.list(checkRunSchema, `/commits/${sha}/check-runs`, { filter: 'all' }, 'check_runs');
    // A workflow's token may lack `checks: read`, and a commit may be gone.
    const runs = (await listing.catch(nothingOn(403, 404, 422))) ?? [];
    runs.sort((a, b) => a.id - b.id);
    return new CheckRuns(session, sha, runs);
  }

  get ours(): CheckRun[] {
    const { appId, login } = this.session.identity;
    const isOurApp = ({ app }: CheckRun) => !app || app.id === appId || sameLogin(botLogin(app.slug), login);
    return this.runs.filter((run) => isOurApp(run) && isOurExternalId(run.external_id));
  }

  get others(): CheckRun[] {
    const ours = new Set(this.ours);
    return this.runs.filter((run) => !ours.has(run));
  }

  get main(): CheckRun | undefined {
    return this.ours.findLast((run) => run.name === MAIN_CHECK);
  }

  get unfinished(): CheckRun[] {
    return this.ours.filter((run) => run.status !== 'completed');
  }

  /** Withdraws the last verdict, so that nothing merges on it while the review runs. */
  async begin(pulls: number[]): Promise<void> {
    const output = { title: 'Reviewing', summary: 'The review is running.' };
    await this.put(MAIN_CHECK, { status: 'in_progress', output }, { pulls });
  }

  /** The required run comes last, so whoever sees it finished finds the rest there. */
  async publish(outcome: RenderedReview, pulls: number[]): Promise<void> {
    const memo = { pulls, causes: outcome.causes, bases: outcome.bases };
    const inOrder = outcome.checks.toSorted((a, b) => Number(a.name === MAIN_CHECK) - Number(b.name === MAIN_CHECK));
    const { html_url: home } = this.session.repo;
    const link = home ? { details_url: pulls[0] ? `${home}/pull/${pulls[0]}` : `${home}/commit/${this.sha}` } : {};
    for (const check of inOrder) {
      const state = { ...stateOf(check, outcome), ...link };
      try {
        await this.putWithDetail(check, state, memo);
      } catch (error) {
        if (!hasStatus(error, 413, 422)) throw error;
        const summary = 'GitHub refused the details of this result. `intent check` prints them.';
        await this.put(check.name, { ...state, output: { title: `Verdict: ${check.verdict}`, summary } }, memo);
      }
    }
  }

  /** Ends what is still running, on a commit that nobody asks about any more. */
  async abandon(): Promise<void> {
    for (const run of this.unfinished) await this.cancel(run);
  }

  private async putWithDetail(check: CheckContent, state: State, memo: RunMemo): Promise<void> {
    const { api } = this.session;
    const annotations = annotationsOf(check);
    const text = { title: shortened(check.title, 255), summary: summaryOf(check) };
    const batch = (from: number) => ({ ...text, annotations: annotations.slice(from, from + ANNOTATIONS_A_REQUEST) });
    const { id } = await this.put(check.name, { ...state, output: batch(0) }, memo);
    for (let sent = ANNOTATIONS_A_REQUEST; sent < annotations.length; sent += ANNOTATIONS_A_REQUEST) {
      const look = async () => {
        const run = await api.get(checkRunSchema, `/check-runs/${id}`);
        return (run.output?.annotations_count ?? 0) > sent ? run : undefined;
      };
      await api.writeOnce(z.unknown(), ['PATCH', `/check-runs/${id}`, { output: batch(sent) }], look);
    }
  }

  /** Carries on an open run where it can. A finished run cannot be reopened, and annotations cannot be taken back. */
  private async put(name: string, fields: State & { output: Output }, memo: RunMemo): Promise<CheckRun> {
    const newest = this.ours.findLast((run) => run.name === name);
    const reused = newest?.status !== 'completed' && !newest?.output?.annotations_count ? newest : undefined;
    for (const run of this.unfinished) if (run.name === name && run !== reused) await this.cancel(run);

    const body = { name, ...fields, external_id: externalId(memo) };
    const look = async () => {
      const { runs } = await CheckRuns.on(this.session, this.sha);
      return runs.find((run) => run.external_id === body.external_id);
    };
    const { api } = this.session;
    if (reused) await api.writeOnce(z.unknown(), ['PATCH', `/check-runs/${reused.id}`, body], look);
    const { id, started_at } =
      reused ?? (await api.writeOnce(writtenSchema, ['POST', '/check-runs', { ...body, head_sha: this.sha }], look));
    const output = { annotations_count: fields.output.annotations?.length };
    const run = checkRunSchema.parse({ ...body, id, started_at, output });
    this.runs = [...this.runs.filter((each) => each.id !== id), run];
    return run;
  }

  private async cancel(run: CheckRun): Promise<void> {
    const output = { title: 'Replaced', summary: 'This review is out of date, and was ended.' };
    const body = { status: 'completed', conclusion: 'cancelled', output };
    await this.session.api.write(z.unknown(), 'PATCH', `/check-runs/${run.id}`, body);
    run.status = 'completed';
  }
}
