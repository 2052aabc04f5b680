// Dependencies that show only in how the parts are deployed.
import { posix } from 'node:path';
import { parseAllDocuments } from 'yaml';
import * as z from 'zod';
import { folderOf } from '../../model/paths.js';
import { joinPath, type Project } from '../../code/imports/project.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import type { Parser } from '../../parsing/parser.js';
import { readYaml } from '../../parsing/yaml.js';
import { CONFIDENCE, unitAt, type Dependency, type ComponentFolder } from './survey.js';

/** Something that runs, and the host names or folders that it points at. */
interface Service {
  name: string;
  /** Where it is built from. */
  folder?: string;
  uses: string[];
}

const names = z.union([z.array(z.string()), z.record(z.string(), z.unknown()).transform(Object.keys)]).catch([]);
const composeSchema = z.object({
  services: z.record(
    z.string(),
    z.object({
      build: z
        .union([z.string(), z.object({ context: z.string().default('.'), dockerfile: z.string().default('') })])
        .optional(),
      depends_on: names,
      environment: z.unknown().optional(),
    }),
  ),
});

/** The hosts in values such as `http://orders:8080` and `orders.shop.svc`. */
function hostsIn(value: unknown): string[] {
  const text = JSON.stringify(value ?? '');
  return [...text.matchAll(/:\/\/(?:[^/@"]*@)?([a-z][\w-]*)|["=]([a-z][\w-]*)(?::\d|\.[\w.-]*svc\b)/g)].map(
    (match) => match[1] ?? match[2]!,
  );
}

const composeParser: Parser<Service[]> = {
  name: 'compose',
  parse(text, path) {
    const services = composeSchema.safeParse(readYaml(text).value).data?.services ?? {};
    return Object.entries(services).map(([name, { build, depends_on: wanted, environment }]) => {
      const place = typeof build === 'object' ? joinPath(build.context, folderOf(build.dockerfile)) : build;
      return { name, folder: place && joinPath(folderOf(path), place), uses: [...wanted, ...hostsIn(environment)] };
    });
  },
};

const workloadSchema = z.object({
  kind: z.enum(['Deployment', 'StatefulSet', 'DaemonSet', 'Job', 'CronJob']),
  metadata: z.object({ name: z.string() }),
  spec: z.unknown(),
});

const kubernetesParser: Parser<Service[]> = {
  name: 'kubernetes',
  parse(text) {
    if (!/^kind: *(?:Deployment|StatefulSet|DaemonSet|Job|CronJob)/m.test(text)) return [];
    return parseAllDocuments(text).flatMap((document) => {
      try {
        const { metadata, spec } = workloadSchema.parse(document.toJS());
        return [{ name: metadata.name, uses: hostsIn(spec) }];
      } catch {
        // Another kind of resource, or a template.
        return [];
      }
    });
  },
};

/** A module depends on the modules whose outputs it is given. */
const terraformParser: Parser<Service[]> = {
  name: 'terraform',
  parse: (text, path) =>
    [...text.matchAll(/^module\s+"([\w-]+)"\s*\{([^]*?)^\}/gm)].map(([, name = '', body = '']) => {
      const source = /^\s*source\s*=\s*"(\.[^"]*)"/m.exec(body)?.[1];
      return {
        name,
        folder: source && joinPath(folderOf(path), source),
        uses: [...body.matchAll(/\bmodule\.([\w-]+)/g)].map((match) => match[1]!),
      };
    }),
};

const comparable = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[-_](?:service|svc|api|app)$/, '')
    .replace(/[-_]/g, '');

function dependenciesAmong(
  files: Map<string, Service[]>,
  units: ComponentFolder[],
  confidence: number,
  unsure: Set<string>,
): Dependency[] {
  const services = [...files].flatMap(([path, list]) => list.map((service) => ({ ...service, path })));
  const unitNamed = (name: string): ComponentFolder | undefined => {
    const folder = services.find((service) => service.name === name)?.folder;
    const sameName = units.filter((unit) => comparable(posix.basename(unit.folder)) === comparable(name));
    return (
      (folder === undefined ? undefined : unitAt(units, folder)) ?? (sameName.length === 1 ? sameName[0] : undefined)
    );
  };
  return services.flatMap(({ name, uses, path }) => {
    const from = unitNamed(name);
    if (!from && uses.length > 0) unsure.add(`\`${name}\` in ${path} has dependencies, and matches no component.`);
    return uses.flatMap((used) => {
      const to = unitNamed(used);
      return from && to ? [{ from, to, confidence, evidence: path }] : [];
    });
  });
}

export async function deploymentDependencies(
  project: Project,
  units: ComponentFolder[],
  unsure: Set<string>,
): Promise<Dependency[]> {
  const files = (...extensions: string[]): string[] =>
    project.withExtension(...extensions).filter((path) => !isInIgnoredFolder(path));
  const yamlFiles = files('.yaml', '.yml');
  const composeFiles = yamlFiles.filter((path) => /(?:^|\/)(?:docker-)?compose(?:\.[\w.-]+)?\.ya?ml$/.test(path));
  return [
    ...dependenciesAmong(await project.parse(composeFiles, composeParser), units, CONFIDENCE.compose, unsure),
    ...dependenciesAmong(await project.parse(yamlFiles, kubernetesParser), units, CONFIDENCE.kubernetes, unsure),
    ...dependenciesAmong(await project.parse(files('.tf'), terraformParser), units, CONFIDENCE.terraform, unsure),
  ];
}
