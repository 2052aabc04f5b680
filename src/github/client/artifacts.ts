// The test results that a commit's workflows uploaded. Which commit they are for is taken from the API alone.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Artifacts, ArtifactWish } from '../../analysis/artifacts.js';
import { fetchByProxy } from '../../git/proxy.js';
import { uniqueBy } from '../../model/collections.js';
import { quoted } from '../../model/finding.js';
import { globTest } from '../../model/globs.js';
import { inMegabytes, LIMITS } from '../../model/limits.js';
import { nameOf } from '../../model/paths.js';
import type { Api } from './api.js';
import { GitHubError, hasStatus } from './errors.js';

const runSchema = z.object({
  id: z.number(),
  head_sha: z.string(),
  path: z.string().default(''),
  event: z.string().default(''),
  status: z.string().nullish(),
});
const artifactSchema = z.object({
  id: z.number(),
  name: z.string(),
  size_in_bytes: z.number(),
  expired: z.boolean(),
  digest: z.string().nullish(),
});
type Artifact = z.infer<typeof artifactSchema>;

const DOWNLOAD_MS = 60_000;
const MOST_ARTIFACTS = 100;

const missing = (reason: string, fix: string, isFinal = true): Artifacts => ({ missing: { reason, fix, isFinal } });
const newestFirst = <T extends { id: number }>(items: T[]): T[] => items.toSorted((a, b) => b.id - a.id);
const expired = (name: string) => missing(`the artifact ${quoted(name)} has expired`, 'Run its workflow again.');
const tooLarge = (name: string) =>
  missing(
    `the artifacts named ${quoted(name)} are past the limit of ${MOST_ARTIFACTS} artifacts or ${inMegabytes(LIMITS.resultBytes)}`,
    'Upload only the JUnit XML under that name.',
  );

/** The address is signed, so no token goes there. Nothing, when there is more than `mostBytes`. */
async function download(api: Api, { id, digest }: Artifact, mostBytes: number): Promise<Buffer | undefined> {
  const address = await api.redirectOf(`/actions/artifacts/${id}/zip`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const reply = await fetchByProxy(address, { signal: AbortSignal.timeout(DOWNLOAD_MS) });
    if (!reply.ok) throw new Error('refused');
    for await (const chunk of (reply.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > mostBytes) return undefined;
      chunks.push(chunk);
    }
  } catch {
    // The cause may quote the address, which is a secret for a minute.
    throw new GitHubError(502, 'GitHub did not hand over an artifact with test results.');
  }
  const bytes = Buffer.concat(chunks);
  if (digest?.startsWith('sha256:') && digest !== `sha256:${createHash('sha256').update(bytes).digest('hex')}`)
    throw new GitHubError(502, 'An artifact with test results arrived damaged.');
  return bytes;
}

async function findArtifacts(api: Api, { sha, artifact: name, workflow }: ArtifactWish): Promise<Artifacts> {
  const all = await api.list(runSchema, '/actions/runs', { head_sha: sha }, 'workflow_runs');
  const wanted = all.filter((run) => run.head_sha === sha && (!workflow || nameOf(run.path) === nameOf(workflow)));
  const runs = uniqueBy(newestFirst(wanted), ({ path, event }) => `${path} ${event}`);
  // A job that is still running may yet report a failure.
  if (runs.length === 0 || runs.some(({ status }) => status !== 'completed'))
    return missing('CI has not ended on this commit', `The artifact ${quoted(name)} is read when it has.`, false);

  const artifacts: Artifact[] = [];
  for (const { id } of runs) {
    const listed = await api.list(artifactSchema, `/actions/runs/${id}/artifacts`, {}, 'artifacts');
    // A job that is run again uploads again.
    artifacts.push(...uniqueBy(newestFirst(listed), (each) => each.name).filter((each) => globTest(name)(each.name)));
  }
  if (artifacts.length === 0) {
    const fix = 'Upload the JUnit XML under that name with `actions/upload-artifact`, also when tests fail.';
    return missing(`CI ended with no artifact named ${quoted(name)}`, fix);
  }
  const old = artifacts.find((each) => each.expired);
  if (old) return expired(old.name);

  let room: number = LIMITS.resultBytes;
  if (artifacts.length > MOST_ARTIFACTS || artifacts.reduce((sum, each) => sum + each.size_in_bytes, 0) > room)
    return tooLarge(name);
  const found = [];
  for (const artifact of artifacts) {
    const bytes = await download(api, artifact, room);
    if (!bytes) return tooLarge(name);
    room -= bytes.length;
    found.push({ name: artifact.name, base64: bytes.toString('base64') });
  }
  return { found };
}

export async function fetchArtifacts(api: Api, wish: ArtifactWish): Promise<Artifacts> {
  try {
    return await findArtifacts(api, wish);
  } catch (error) {
    if (hasStatus(error, 410)) return expired(wish.artifact);
    if (!hasStatus(error, 403, 404)) throw error;
    return missing(
      'the App may not read the artifacts of this repository',
      'An owner must grant it the permission `Actions: read`, under Settings → GitHub Apps. Then comment `/intent recheck`.',
    );
  }
}
