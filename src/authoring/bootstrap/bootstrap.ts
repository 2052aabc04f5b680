import { posix } from 'node:path';
import { readCodeOwners } from '../../config/codeowners.js';
import type { ModelSettings } from '../../gates/model-settings.js';
import type { Repository } from '../../git/repository.js';
import { declaredDependencies, includesId } from '../../graph/components.js';
import { cycleThrough, knotsOf } from '../../graph/cycles.js';
import { nextFreeId } from '../../graph/free-id.js';
import { activeGates, checkNames } from '../../graph/gate-scope.js';
import type { CheckName } from '../../model/gate.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy, unique, uniqueBy } from '../../model/collections.js';
import { quoted, quotedList } from '../../model/finding.js';
import { plural } from '../../model/words.js';
import { nativePath } from '../names.js';
import { newGate } from '../new-gate.js';
import { freeInterfaceId, INTERFACE_OF_CONTRACT, newInterface, yamlText, type NewNode } from '../new-node.js';
import { asBuiltSpec, guessPurpose, type ComponentFacts } from './as-built.js';
import { findContracts } from './contracts.js';
import { findDependencies, type OnProgress } from './dependencies.js';
import { attachSpecs, type Attachment } from './existing-specs.js';
import { identify, type ComponentName } from './naming.js';
import { readRecord } from './already-drafted.js';
import { CONFIDENCE, unitAt, type Dependency, type ComponentFolder } from './survey.js';
import { findUnits, productFiles } from './units.js';

export interface DraftedDependency {
  src: string;
  dst: string;
  confidence: number;
  evidence: string;
}

export interface Draft {
  files: NewNode[];
  dependencies: DraftedDependency[];
  /** The specs that were there, and the new components that they serve. */
  attached: Attachment[];
  /** What was not drafted, and why. */
  leftOut: string[];
  /** What a person should check. */
  unsure: string[];
  /** All that this run and earlier ones drafted. */
  drafted: Set<string>;
}

/** Plans the files of one run. Nothing that is there, or that an earlier run drafted, is planned again. */
class Drafter {
  readonly files: NewNode[] = [];
  readonly unsure = new Set<string>();

  constructor(
    private readonly intent: Intent,
    readonly drafted: Set<string>,
    private readonly identities: Map<ComponentFolder, ComponentName>,
  ) {}

  /** Returns the ids that each component provides. */
  async interfaces(): Promise<Map<string | undefined, { id: string }[]>> {
    const found: { id: string; provider?: string }[] = [];
    for (const { kind, paths, title } of await findContracts(this.intent)) {
      if (!this.isFirstTime(`contract ${paths[0]}`)) continue;
      const unit = unitAt([...this.identities.keys()], paths[0]!);
      const provider = unit && this.identities.get(unit)!.id;
      const id = freeInterfaceId(this.intent, INTERFACE_OF_CONTRACT[kind], title, this.plannedIds());
      if (!provider) this.unsure.add(`${quoted(paths[0]!)} lies in no component, so nobody provides ${quoted(id)}.`);
      this.files.push(newInterface(this.intent, id, title, { contracts: paths, provider }));
      found.push({ id, provider });
    }
    return groupBy(found, ({ provider }) => provider);
  }

  component(
    slug: string,
    facts: ComponentFacts,
    owners: string[],
    links: DraftedDependency[],
    served: Attachment[],
  ): void {
    const { id, name, folder } = facts;
    const dependsOn = links.map(({ dst, confidence, evidence }) => ({ id: dst, confidence, evidence }));
    const specs = served.map(({ spec, confidence, evidence }) => ({ id: spec, confidence, evidence }));
    const content = yamlText({
      id,
      name,
      owners,
      paths: [posix.join(folder, '**')],
      depends_on: dependsOn,
      ...(specs.length > 0 && { specs }),
    });
    this.files.push({ id, path: nativePath(this.intent, 'components', `${slug}.yaml`), content });
  }

  stub(slug: string, facts: ComponentFacts, guess?: string): void {
    const specId = this.freeId('SPEC-');
    const path = nativePath(this.intent, 'intent', slug, 'specs', `${specId}-as-built.md`);
    this.files.push({ id: specId, path, content: asBuiltSpec(specId, facts, guess) });
  }

  gate(kind: CheckName, target: string): void {
    const exists = activeGates(this.intent.graph).some((gate) => checkNames(gate).includes(kind));
    if (!exists && this.isFirstTime(`gate ${kind}`))
      this.files.push(newGate(this.intent, { kind, target, mode: 'warn', id: this.freeId('GATE-') }));
  }

  private isFirstTime(key: string): boolean {
    const isNew = !this.drafted.has(key);
    this.drafted.add(key);
    return isNew;
  }

  private plannedIds(): string[] {
    return this.files.map(({ id }) => id);
  }

  private freeId(prefix: string): string {
    return nextFreeId(this.intent.graph, prefix, this.plannedIds());
  }
}

function doubtsAbout(intent: Intent, links: DraftedDependency[], looseFiles: string[]): string[] {
  const { graph } = intent;
  const undeclared = links.filter(
    ({ src, dst }) => graph.get(src) && !includesId(declaredDependencies(graph, src), dst),
  );
  const weak = links.filter(({ src, confidence }) => !graph.get(src) && confidence < CONFIDENCE.import);
  return [
    ...knotsOf(links).map(
      (knot) => `These use each other in a circle: ${quoted(cycleThrough(knot[0]!, knot).join(' → '), 300)}.`,
    ),
    ...weak.map(({ src, dst, evidence }) => `${quoted(src)} seems to call ${quoted(dst)}, going only by ${evidence}.`),
    ...undeclared.map(
      ({ src, dst, evidence }) =>
        `${quoted(src)} uses ${quoted(dst)} (${evidence}), and its file, which was left as it is, does not say so.`,
    ),
    ...(looseFiles.length > 0
      ? [`${plural(looseFiles.length, 'source file')} fit no component: ${quotedList(looseFiles)}.`]
      : []),
  ];
}

function leftOutLines(attached: Attachment[], homeless: string[]): string[] {
  const served = unique(attached.map(({ component }) => component));
  return [
    ...(served.length > 0 ? [`No as-built spec for ${quotedList(served, 8)}: your own specs serve that code.`] : []),
    ...(homeless.length > 0 ? [`No likely link leads from ${quotedList(homeless, 8)} to a component.`] : []),
  ];
}

function asLinks(dependencies: Dependency[], identities: Map<ComponentFolder, ComponentName>): DraftedDependency[] {
  const links = dependencies.flatMap(({ from, to, ...rest }) => {
    const [src, dst] = [identities.get(from)?.id, identities.get(to)?.id];
    return src && dst && src !== dst ? [{ src, dst, ...rest }] : [];
  });
  return uniqueBy(links, ({ src, dst }) => `${src} ${dst}`);
}

/** Drafts the as-built map of a repository, as a plain value. */
export async function bootstrap(
  intent: Intent,
  options: { model?: ModelSettings; onProgress?: OnProgress; repository?: Repository } = {},
): Promise<Draft> {
  const sources = productFiles(intent);
  const units = await findUnits(intent, sources);
  const filesByUnit = groupBy(sources, (path) => unitAt(units, path));
  const drafted = await readRecord(intent.snapshot);
  const identities = identify(intent, units, (unit) => filesByUnit.get(unit) ?? []);
  for (const [unit, { slug }] of identities)
    if (slug && drafted.has(`component ${unit.folder}`)) identities.delete(unit);

  const drafter = new Drafter(intent, drafted, identities);
  const links = asLinks(await findDependencies(intent, units, sources, drafter.unsure, options.onProgress), identities);
  const provided = await drafter.interfaces();
  const codeOwners = await readCodeOwners(intent.snapshot);
  const componentAt = (path: string): string | undefined => identities.get(unitAt(units, path)!)?.id;
  const newIds = new Set([...identities.values()].flatMap(({ id, slug }) => (slug ? [id] : [])));
  const { attachments, homeless } =
    newIds.size > 0 ? await attachSpecs(intent, options.repository, componentAt) : { attachments: [], homeless: [] };
  const attached = attachments.filter(({ component }) => newIds.has(component));
  for (const [unit, { id, slug }] of identities) {
    if (!slug) continue;
    drafted.add(`component ${unit.folder}`);
    const owners = codeOwners(posix.join(unit.folder, 'any'));
    const own = links.filter(({ src }) => src === id);
    const facts: ComponentFacts = {
      id,
      name: posix.basename(unit.folder) || slug,
      folder: unit.folder,
      files: filesByUnit.get(unit) ?? [],
      uses: own.map(({ dst, evidence }) => ({ id: dst, evidence })),
      usedBy: unique(links.filter(({ dst }) => dst === id).map(({ src }) => src)),
      provides: (provided.get(id) ?? []).map((each) => each.id),
      hasOwners: owners.length > 0,
    };
    const served = attached.filter(({ component }) => component === id);
    drafter.component(slug, facts, owners, own, served);
    if (served.length === 0)
      drafter.stub(slug, facts, options.model && (await guessPurpose(options.model, intent.snapshot, facts)));
  }

  if (identities.size > 1) drafter.gate('dependency-check', 'component');
  if (provided.size > 0) drafter.gate('compat', 'interface');
  if (identities.size > 0) drafter.gate('secrets', 'all');
  const unsure = [...doubtsAbout(intent, links, filesByUnit.get(undefined) ?? []), ...drafter.unsure];
  return {
    files: drafter.files,
    dependencies: links,
    attached,
    leftOut: leftOutLines(attached, homeless),
    unsure,
    drafted,
  };
}
