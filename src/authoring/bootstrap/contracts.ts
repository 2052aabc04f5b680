import { posix } from 'node:path';
import { isTestFile } from '../../code/file-roles.js';
import { mayBeContract } from '../../contracts/detect.js';
import { isInIgnoredFolder } from '../../parsing/file-index.js';
import { stemOf } from '../../formats/native/ids.js';
import { contractFilesOf, declaredContracts } from '../../graph/contract-files.js';
import type { Intent } from '../../graph/intent.js';
import { groupBy } from '../../model/collections.js';
import { anyGlob } from '../../model/globs.js';
import type { FoundContract } from './survey.js';

const SAYS_NOTHING =
  /^(?:openapi|swagger|asyncapi|api|apis|schemas?|specs?|protos?|graphql|contracts?|docs?|src|main|resources|index|v\d+)$/i;

/** The nearest part of a path that says what the contract is about. */
function titleOf(parts: string[], kind: string): string {
  const words = parts.flatMap((part) => part.split('.'));
  const version = words.findLast((word) => /^v\d+$/i.test(word));
  return [words.findLast((word) => word !== '' && !SAYS_NOTHING.test(word)) ?? kind, version].filter(Boolean).join(' ');
}

/** The contracts that no interface has yet. The Protobuf or GraphQL files of one folder are one contract. */
export async function findContracts(intent: Intent): Promise<FoundContract[]> {
  const isIgnored = anyGlob(intent.config.ignore);
  const candidates = [...intent.snapshot.files.keys()].filter(
    (path) => mayBeContract(path) && !isInIgnoredFolder(path) && !isTestFile(path) && !isIgnored(path),
  );
  const files = contractFilesOf(intent);
  await files.load(candidates);

  const declared = new Set(declaredContracts(intent));
  const contracts = candidates.flatMap((path) => {
    const kind = files.outline(path)?.kind;
    return kind ? [{ path, kind, isWholeFolder: kind === 'proto' || kind === 'graphql' }] : [];
  });
  // A schema that an API refers to is a part of that API.
  const parts = files.reachedFrom(
    contracts.filter(({ kind }) => kind.endsWith('api')).flatMap(({ path }) => files.referencesOf(path)),
  );
  const roots = contracts.filter(
    ({ path, kind }) => !declared.has(path) && !(kind === 'json-schema' && parts.has(path)),
  );
  return [
    ...groupBy(roots, ({ path, kind, isWholeFolder }) =>
      isWholeFolder ? `${kind} ${posix.dirname(path)}` : path,
    ).values(),
  ].map((group) => {
    const { path, kind } = group[0]!;
    const names = [...posix.dirname(path).split('/'), ...(group.length === 1 ? [stemOf(path)] : [])];
    return { kind, paths: group.map((file) => file.path), title: titleOf(names, kind) };
  });
}
