// SDD Blueprint: `spec/001-name/` with its documents and work packages, whose state is in `status.yaml`.
import * as z from 'zod';
import { groupBy } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { looseText } from '../../parsing/data.js';
import { cited, Draft, resolved, THIS_SPEC } from '../shared/draft.js';
import { filesByFolder, fileSpec, parsedOf } from '../shared/folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { distinctNames, folderOf, inFolder, nameOf } from '../../model/paths.js';
import type { Source } from '../source.js';
import { writtenStatus } from '../shared/status-line.js';
import { readYaml, validated } from '../../parsing/yaml.js';
import { BLUEPRINT, readArtifact, type Artifact } from './artifact.js';
import { checkFeature } from './checks.js';
import { readRoutes } from './workspaces.js';

const ARTIFACT_FILE = /\/(?:PRD|FS|IA|TS|WP)-\d+(?:-[A-Z]+)?\.md$/i;

function readState(text: string, path: string) {
  if (!/^feature:/m.test(text) || !/^artifacts:/m.test(text)) return null;
  const states = z.record(z.string(), z.object({ status: looseText }).catch({ status: undefined })).catch({});
  return { path, ...validated(readYaml(text), z.object({ artifacts: states, phase_4: states })) };
}

interface Folder {
  name: string;
  folder: string;
  state: NonNullable<ReturnType<typeof readState>>;
  artifacts: Artifact[];
  workspaces: Node[];
}

const rootOf = (folder: string): string => folderOf(folderOf(folder));

function workPackage(artifact: Artifact, feature: string, owner: Artifact | undefined, fields: Partial<Node>): Reading {
  const { label, path, workspace, sections } = artifact;
  const draft = new Draft(BLUEPRINT, path);
  if (workspace) draft.link('belongs_to', THIS_SPEC, cited(workspace.path), workspace.line, 0.9);
  return fileSpec(
    BLUEPRINT,
    owner ? `${feature}/${owner.label}#${label}` : `${feature}/${label}`,
    { ...artifact, edges: [...artifact.edges, ...draft.edges] },
    {
      ...fields,
      type: 'task',
      parent: owner && `${BLUEPRINT}:${feature}/${owner.label}`,
      text: sections.find(({ name }) => /objective/i.test(name))?.text,
    },
  );
}

/** A test cites a scenario, which is no node. It stands for its criterion, or else for the TS. */
function withScenarios(reading: Reading, artifacts: Artifact[]): Reading {
  const scenarios = groupBy(
    artifacts.flatMap(({ label, scenarios: own }) => own.map(({ id, criterion = label }) => ({ id, criterion }))),
    ({ criterion }) => criterion,
  );
  const nodes = reading.nodes.map((node) => {
    const ids = scenarios.get(node.label!)?.map(({ id }) => id);
    return ids ? { ...node, aliases: [...(node.aliases ?? []), ...ids] } : node;
  });
  return { ...reading, nodes };
}

/** How branches and commits name a feature: `001-gift-cards`, `feat/001-WP-002-BE` and `feat(story-0001)`. */
function featureNames(folder: string, artifacts: Artifact[]): string[] {
  const number = /\d+/.exec(nameOf(folder))?.[0];
  if (!number) return [nameOf(folder)];
  const branches = artifacts.filter(({ kind }) => kind === 'WP').map(({ label }) => `${number}-${label}`);
  return [nameOf(folder), `story-${number.padStart(4, '0')}`, ...branches];
}

function readFeature({ name, folder, state, artifacts, workspaces }: Folder): Reading {
  const owner = artifacts.find(({ kind }) => kind === 'FS') ?? artifacts.find(({ kind }) => kind === 'PRD');
  const readings = artifacts.map((artifact) => {
    const { label, kind } = artifact;
    // Documents keep saying Draft in their own header long after they were approved.
    const written = state.artifacts[label]?.status?.replaceAll('_', ' ') ?? artifact.statusText;
    const fields = { label, kind, ...writtenStatus(written, { 'awaiting review': 'proposed' }) };
    if (kind === 'WP') {
      const done = state.phase_4[label]?.status === 'done';
      return workPackage(artifact, name, owner, { ...fields, done });
    }
    const aliases = [label, ...(artifact === owner ? featureNames(folder, artifacts) : [])];
    return fileSpec(BLUEPRINT, `${name}/${label}`, artifact, { ...fields, aliases, files: [state.path] });
  });
  const written = mergeReadings(readings);
  const reading = withScenarios(resolved(BLUEPRINT, written, [...written.nodes, ...workspaces]), artifacts);
  const begun = Object.entries(state.phase_4).filter(([, { status }]) => status === 'in_progress' || status === 'done');
  const started = new Set(begun.map(([label]) => label));
  const tracked = new Set(Object.keys(state.artifacts));
  return mergeReadings([reading, checkFeature({ ...reading, artifacts, workspaces, started, tracked })]);
}

async function read(source: Source): Promise<Reading> {
  const stateFiles = source
    .named('status.yaml')
    .filter((path) => /(?:^|\/)specs?\/[^/]*\d+-[^/]+\/[^/]+$/i.test(path) || source.folders.length > 0);
  const states = await source.parse(stateFiles, { name: 'sdd-blueprint-state', parse: readState });
  const stateOf = new Map([...states].flatMap(([path, state]) => (state ? [[folderOf(path), state] as const] : [])));
  const folders = [...stateOf.keys()];
  const names = distinctNames(folders, (folder) => ({ scope: rootOf(folder), name: nameOf(folder) }));
  const files = filesByFolder(source, folders);
  const routes = await source.parse(new Set(folders.map((folder) => inFolder(rootOf(folder), 'routes.yaml'))), {
    name: 'sdd-blueprint-routes',
    parse: readRoutes,
  });
  const parsed = await source.parse(
    [...files.values()].flat().filter((path) => ARTIFACT_FILE.test(path)),
    { name: 'sdd-blueprint-artifact', parse: readArtifact },
  );

  const features = [...stateOf].map(([folder, state]) => {
    const routed = routes.get(inFolder(rootOf(folder), 'routes.yaml'))?.nodes ?? [];
    const workspaces = routed.filter(({ type }) => type === 'component');
    const artifacts = parsedOf(parsed, files.get(folder)!);
    return readFeature({ name: names.get(folder)!, folder, state, artifacts, workspaces });
  });
  return mergeReadings([...routes.values(), ...features]);
}

export const sddBlueprint: Format = {
  name: BLUEPRINT,
  folders: ['spec/'],
  recordsApproval: true,
  checks: {
    'unknown-workspace': { level: 'info', firesWhen: 'A target workspace is not in `routes.yaml`.' },
    'approval-order': {
      level: 'info',
      firesWhen: 'A document is approved, or work starts, before an earlier document is approved.',
    },
    'blocking-question': { level: 'info', firesWhen: 'A document is approved while a blocking question is open.' },
    'uncovered-criterion': {
      level: 'info',
      firesWhen: 'No later artifact of a kind in use covers an acceptance criterion.',
    },
    'unresolved-reference': 'info',
    'duplicate-id': 'info',
  },
  read,
};
