// The units of a repository that has a build file for each.
import { nodePackages } from '../../code/imports/node-packages.js';
import { folderOf } from '../../model/paths.js';
import { foldersAround, joinPath, type Project } from '../../code/imports/project.js';
import { cargoManifests } from '../../code/imports/rust.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import type { Parser } from '../../parsing/parser.js';
import { groupBy } from '../../model/collections.js';
import type { ComponentFolder, WantedDependency } from './survey.js';

type Facts = { names?: string[]; wantedNames?: string[]; wantedFolders?: string[] };

const captured = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]!);
const pythonName = (name: string): string => name.toLowerCase().replace(/[_.]/g, '-');

function mavenFacts(text: string): Facts | null {
  const pom = text.replace(/<!--[^]*?-->|<(parent|build|dependencyManagement)>[^]*?<\/\1>/g, '');
  if (/<packaging>\s*pom\s*</.test(pom)) return null;
  const artifacts = (xml: string): string[] => captured(xml, /<artifactId>\s*([^<\s]+)/g);
  const dependencies = /<dependencies>[^]*<\/dependencies>/.exec(pom)?.[0] ?? '';
  return { names: artifacts(pom.replace(dependencies, '')).slice(0, 1), wantedNames: artifacts(dependencies) };
}

function pythonFacts(text: string): Facts {
  const lists = captured(text, /(?:^dependencies|install_requires)\s*=\s*\[((?:[^\]"']|"[^"]*"|'[^']*')*)\]/gm);
  const poetry = captured(
    /^\[tool\.poetry\.dependencies\]\n((?:[^[\n].*\n?|\n)*)/m.exec(text)?.[1] ?? '',
    /^([\w.-]+) *=/gm,
  );
  return {
    names: captured(text, /\bname *= *["']([\w.-]+)/g)
      .slice(0, 1)
      .map(pythonName),
    wantedNames: [...lists.flatMap((list) => captured(list, /["']([\w.-]+)[^"']*["']/g)), ...poetry].map(pythonName),
  };
}

/** Scans, not parsers: a name that is misread costs one unconfirmed link, and the imports are a second witness. */
const SCANS: { files: (project: Project) => string[]; facts: (text: string, path: string) => Facts | null }[] = [
  {
    files: (project) => project.named('go.mod'),
    facts: (text) => ({
      names: captured(text, /^module +"?([^\s"]+)/gm),
      wantedNames: captured(text, /^(?:require)?[ \t]+(\S+) v\S+(?![^\n]*(?:indirect|=>))/gm),
    }),
  },
  { files: (project) => project.named('pom.xml'), facts: mavenFacts },
  {
    files: (project) => project.named('build.gradle', 'build.gradle.kts').filter((path) => !path.includes('buildSrc/')),
    facts: (text, path) => ({
      // Gradle's root may lie in any folder above.
      names: foldersAround(folderOf(path)).map(
        (root) =>
          `:${folderOf(path)
            .slice(root ? root.length + 1 : 0)
            .replaceAll('/', ':')}`,
      ),
      wantedNames: captured(text, /\bproject\(\s*(?:path *[:=] *)?["'](:[^"']+)/g),
    }),
  },
  { files: (project) => project.named('pyproject.toml', 'setup.py'), facts: pythonFacts },
  {
    files: (project) => project.withExtension('.csproj', '.fsproj'),
    facts: (text, path) => ({
      wantedFolders: captured(text, /<ProjectReference\s+Include="([^"]+)"/g).map((target) =>
        folderOf(joinPath(folderOf(path), target.replaceAll('\\', '/'))),
      ),
    }),
  },
  {
    files: (project) => project.named('BUILD', 'BUILD.bazel').filter((path) => /BUILD(?:\.bazel)?$/.test(path)),
    facts: (text) => ({
      wantedFolders: captured(text.replace(/^\s*load\(.*|visibility *= *\[[^\]]*\]/gm, ''), /"\/\/([^":]+)/g),
    }),
  },
];

function unitOf(path: string, { names = [], wantedNames = [], wantedFolders = [] }: Facts): ComponentFolder {
  const wants: WantedDependency[] = [
    ...wantedNames.map((name) => ({ name, evidence: path })),
    ...wantedFolders.map((folder) => ({ folder, evidence: path })),
  ];
  return { folder: folderOf(path), evidence: path, names, wants };
}

async function nodeUnits(project: Project): Promise<ComponentFolder[]> {
  return [...(await nodePackages(project)).manifests].map(([folder, { name, dependencies }]) => {
    return unitOf(joinPath(folder, 'package.json'), {
      names: name ? [name] : [],
      wantedNames: Object.keys(dependencies),
    });
  });
}

async function cargoUnits(project: Project): Promise<ComponentFolder[]> {
  const crates = [...(await cargoManifests(project))].filter(([, manifest]) => manifest.package);
  return crates.map(([folder, manifest]) => {
    const entries = Object.entries(manifest.dependencies);
    return unitOf(joinPath(folder, 'Cargo.toml'), {
      names: [manifest.package!.name],
      wantedNames: entries.filter(([, { workspace }]) => workspace).map(([name]) => name),
      wantedFolders: entries.flatMap(([, { path }]) => (path ? [joinPath(folder, path)] : [])),
    });
  });
}

/** Bazel has a package in nearly every folder, so the outermost ones stand for those inside them. */
function withoutInnerBazelPackages(units: ComponentFolder[]): ComponentFolder[] {
  const bazel = new Map(
    units
      .filter(({ evidence, folder }) => folder && /BUILD(?:\.bazel)?$/.test(evidence))
      .map((unit) => [unit.folder, unit]),
  );
  return units.map((unit) => {
    const outer =
      bazel.get(unit.folder) === unit ? foldersAround(unit.folder).findLast((folder) => bazel.has(folder)) : undefined;
    return outer === undefined ? unit : { ...unit, folder: outer };
  });
}

/** One unit for each folder with a build file, the root among them. */
export async function unitsByManifest(project: Project): Promise<ComponentFolder[]> {
  const units = [...(await nodeUnits(project)), ...(await cargoUnits(project))];
  for (const [index, { files, facts }] of SCANS.entries()) {
    const parser: Parser<Facts | null> = { name: `build-file-${index}`, parse: facts };
    for (const [path, found] of await project.parse(
      files(project).filter((file) => !isInIgnoredFolder(file)),
      parser,
    )) {
      if (found) units.push(unitOf(path, found));
    }
  }
  return [...groupBy(withoutInnerBazelPackages(units), ({ folder }) => folder).values()].map((same) => ({
    ...same[0]!,
    names: same.flatMap(({ names }) => names),
    wants: same.flatMap(({ wants }) => wants),
  }));
}
