import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Queue } from './queue/queue.js';

export type Metrics = ReturnType<typeof createMetrics>;

/** No label names a repository or a person, so the page gives nothing away. */
export function createMetrics(queue: Queue) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const counter = (name: string, help: string, ...labelNames: string[]) =>
    new Counter({ name, help, labelNames, registers });
  return {
    registry,
    webhooks: counter('intent_webhooks_total', 'Webhooks, by the status of our answer.', 'status'),
    reviews: counter('intent_reviews_total', 'Published reviews. `error` could not run.', 'verdict'),
    requests: counter('intent_github_requests_total', "Requests to GitHub's API.", 'method', 'status'),
    jobs: new Histogram({
      name: 'intent_job_seconds',
      help: 'How long jobs ran.',
      labelNames: ['kind', 'result'],
      buckets: [0.25, 0.5, 1, 2, 5, 15, 60, 300],
      registers,
    }),
    backlog: new Gauge({
      name: 'intent_queue_jobs',
      help: 'Jobs that run or wait for a worker.',
      registers,
      async collect() {
        this.set(queue.isReady() ? await queue.backlog().catch(() => NaN) : NaN);
      },
    }),
  };
}
