import { expect, onTestFinished } from 'vitest';
import type { AppParts } from '../../../src/app/app.js';
import type { Settings } from '../../../src/app/settings.js';
import type { Files } from '../repo.js';
import { description } from './description.js';
import { EXAMPLE } from './example.js';
import type { Pull } from './records.js';
import { runApp } from './run-app.js';
import { StandIn } from './stand-in.js';

/** A stand-in with the example repository, for one test. */
export async function hosted(files: Files = {}) {
  const github = await StandIn.start();
  github.description = description();
  onTestFinished(() => {
    github.close();
    expect([...github.mismatches], "Traffic that GitHub's description does not allow").toEqual([]);
  });
  // One whole fetch of a tiny repository is quicker than several. A test of what is fetched turns this on again.
  github.canFilter = false;
  const repo = github.createRepo('acme/docks', { ...EXAMPLE, ...files });
  const written = (pull: Pull, kind: string) =>
    repo.commentsOn(pull.number).flatMap(({ body }) => (body.startsWith(`<!-- intent-gate:${kind}`) ? body : []));
  return {
    github,
    repo,
    reviewsOn: (pull: Pull) => written(pull, 'review'),
    notesOn: (pull: Pull) => written(pull, 'note'),
  };
}

export async function appOn(github: StandIn, settings?: Partial<Settings>, parts?: AppParts) {
  const app = await runApp(github, settings, parts);
  onTestFinished(() => app.stop());
  return app;
}

/** The same, with the App installed and running. */
export async function installed(files?: Files, settings?: Partial<Settings>, parts?: AppParts) {
  const scene = await hosted(files);
  return { ...scene, app: await appOn(scene.github, settings, parts) };
}
