// SDD Blueprint: `spec/001-name/` with its documents and work packages, whose state is in `status.yaml`.
import * as z from 'zod';
import { quoted } from '../../model/finding.js';
import { isApproved, type Node } from '../../model/graph.js';
import { looseText } from '../data.js';
import { cited, Draft, resolved, THIS_SPEC } from '../draft.js';
import { filesByFolder, fileSpec, parsedOf } from '../folder-spec.js';
import { mergeReadings, type Format, type Reading } from '../format.js';
import { distinctNames, folderOf, inFolder, nameOf } from '../paths.js';
import type { Source } from '../source.js';
import { writtenStatus } from '../status-line.js';
import { readYaml, validated } from '../yaml.js';
import { BLUEPRINT, readArtifact, type Artifact } from './artifact.js';
import { readRoutes } from './workspaces.js';

const ARTIFACT_FILE = /\/(?:PRD|FS|IA|TS|WP)-\d+(?:-[A-Z]+)?\.md$/i;
const APPROVED_BEFORE: Record<string, string> = { FS: 'PRD', IA: 'PRD', TS: 'FS', WP: 'FS' };

function readState(text: string) {
  if (!/^feature:/m.test(text) || !/^artifacts:/m.test(text)) return null;
  const states = z.record(z.string(), z.object({ status: looseText }).catch({ status: undefined })).catch({});
  return validated(readYaml(text), z.object({ artifacts: states, phase_4: states }));
}
type State = NonNullable<ReturnType<typeof readState>>;

const rootOf = (folder: string): string => folderOf(folderOf(folder));

function artifactReading(artifact: Artifact, feature: string, state: State, owner: Artifact | undefined): Reading {
  const { label, kind, path, workspace } = artifact;
  // Documents keep saying Draft in their own header long after they were approved.
  const status = writtenStatus(state.artifacts[label]?.status?.replaceAll('_', ' ') ?? artifact.statusText, {
    'awaiting review': 'proposed',
  });
  if (kind !== 'WP')
    return fileSpec(BLUEPRINT, `${feature}/${label}`, artifact, {
      label,
      kind,
      ...status,
      aliases: artifact === owner ? [nameOf(feature)] : undefined,
    });

  const draft = new Draft(BLUEPRINT, path);
  if (workspace) draft.link('belongs_to', THIS_SPEC, cited(workspace.path), workspace.line, 0.9);
  const parent = owner && `${BLUEPRINT}:${feature}/${owner.label}`;
  const task = {
    type: 'task',
    label,
    kind,
    parent,
    ...status,
    done: state.phase_4[label]?.status === 'done',
    text: artifact.sections.find(({ name }) => /objective/i.test(name))?.text,
  } as const;
  return fileSpec(
    BLUEPRINT,
    owner ? `${feature}/${owner.label}#${label}` : `${feature}/${label}`,
    { ...artifact, edges: [...artifact.edges, ...draft.edges] },
    task,
  );
}

function checkFeature({ nodes, edges }: Reading, artifacts: Artifact[], workspaces: Node[]): Reading {
  const draft = new Draft(BLUEPRINT);
  const known = new Set(workspaces.flatMap((node) => [node.label, ...(node.aliases ?? [])]));
  const byPath = new Map(artifacts.map((artifact) => [artifact.path, artifact]));
  for (const node of nodes.filter(({ kind }) => kind !== 'AC')) {
    const { workspace, blockers, path } = byPath.get(node.path)!;
    if (workspace && known.size > 0 && !known.has(workspace.path)) {
      draft.report(
        'unknown-workspace',
        { path, line: workspace.line },
        `${quoted(workspace.path)} is not in \`routes.yaml\`.`,
        'Add it there, or correct the target.',
      );
    }
    if (!isApproved(node)) continue;
    const earlier = nodes.find((other) => other.kind === APPROVED_BEFORE[node.kind!] && !isApproved(other));
    if (earlier)
      draft.report(
        'approval-order',
        node,
        `${quoted(node.label!)} is approved before ${quoted(earlier.label!)}.`,
        'Approve them in order.',
      );
    for (const line of blockers.slice(0, 1))
      draft.report(
        'blocking-question',
        { path, line },
        `${quoted(node.label!)} is approved while a question that blocks approval is open.`,
        'Answer it and tick it.',
      );
  }
  for (const [kind, type, what] of [
    ['TS', 'verifies', 'test scenario'],
    ['WP', 'implements', 'work package'],
  ] as const) {
    const covered = new Set(edges.filter((edge) => edge.type === type).map((edge) => edge.dst));
    for (const node of artifacts.some((each) => each.kind === kind) ? nodes : []) {
      if (node.kind === 'AC' && !covered.has(node.id))
        draft.report('uncovered-criterion', node, `${quoted(node.label!)} has no ${what}.`, `Cover it in a ${what}.`);
    }
  }
  return draft.reading;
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

  const features = folders.flatMap((folder) => {
    const artifacts = parsedOf(parsed, files.get(folder)!);
    const owner = artifacts.find(({ kind }) => kind === 'FS') ?? artifacts.find(({ kind }) => kind === 'PRD');
    const workspaces =
      routes.get(inFolder(rootOf(folder), 'routes.yaml'))?.nodes.filter(({ type }) => type === 'component') ?? [];
    const written = mergeReadings(
      artifacts.map((artifact) => artifactReading(artifact, names.get(folder)!, stateOf.get(folder)!, owner)),
    );
    const reading = resolved(BLUEPRINT, written, [...written.nodes, ...workspaces]);
    return [reading, checkFeature(reading, artifacts, workspaces)];
  });
  return mergeReadings([...routes.values(), ...features]);
}

export const sddBlueprint: Format = {
  name: BLUEPRINT,
  recordsApproval: true,
  checks: {
    'unknown-workspace': 'info',
    'approval-order': 'info',
    'blocking-question': 'info',
    'uncovered-criterion': 'info',
    'unresolved-reference': 'info',
    'duplicate-id': 'info',
  },
  read,
};
