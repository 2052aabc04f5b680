import { code, plainChange, type FoundChange } from '../change.js';
import { eachPair, keyedBy } from '../pairs.js';
import { loadBoth, type ContractPair } from '../source.js';
import { atOption, ProtoContext } from './context.js';
import { compareField } from './fields.js';
import { compareFile } from './files.js';
import { loadProto, resolveName, type ProtoSet } from './load.js';
import type { Field, Rpc, Service } from './model.js';
import { compareEnum, compareMessage } from './types.js';

function compareRpc(context: ProtoContext, before: Rpc, after: Rpc): void {
  const changed = (what: string, from: string, to: string): string =>
    `The rpc ${code(after.fullName)} changed its ${what} from ${code(from)} to ${code(to)}.`;
  for (const side of ['request', 'response'] as const) {
    const shown = (set: ProtoSet, rpc: Rpc): string =>
      (rpc[side].isStream ? 'stream ' : '') + resolveName(set, rpc[side].type, rpc.parent!);
    const [was, is] = [shown(context.before, before), shown(context.after, after)];
    if (was !== is)
      context.note('proto-rpc-changed', changed(side, was, is), { path: after.path, line: after[side].line });
  }
  const option = 'idempotency_level';
  const [was, is] = [before, after].map(({ options }) => options.get(option)?.value ?? 'IDEMPOTENCY_UNKNOWN');
  if (was !== is) context.note('proto-rpc-changed', changed('idempotency', was!, is!), atOption(after, option));
}

function compareService(context: ProtoContext, before: Service, after: Service): void {
  const byName = ({ rpcs }: Service): Map<string, Rpc> => keyedBy(rpcs, ({ name }) => name);
  eachPair(byName(before), byName(after), {
    kept: (was, is) => compareRpc(context, was, is),
    removed: ({ fullName }) =>
      context.note('proto-definition-removed', `The rpc ${code(fullName)} was removed.`, after),
    added: (rpc) => context.noteAdded(`The rpc ${code(rpc.fullName)}`, rpc),
  });
}

const servicesOf = ({ files }: ProtoSet): Map<string, Service> =>
  keyedBy(
    [...files.values()].flatMap(({ services }) => services),
    ({ fullName }) => fullName,
  );

const extensionsOf = (set: ProtoSet): Map<string, Field> =>
  keyedBy(
    [...set.files.values()].flatMap(({ extensions }) => extensions),
    (field) => `${resolveName(set, field.extendee!, field.parent!)} ${field.number}`,
  );

export async function compareProto(pair: ContractPair): Promise<FoundChange[]> {
  const [before, after] = await loadBoth(pair.before, pair.after, loadProto);
  const context = new ProtoContext(before, after);

  // A file that is only imported has not come or gone when its import does.
  eachPair(
    keyedBy([...before.files.values()], ({ path }) => pair.moves?.get(path) ?? path),
    after.files,
    {
      kept: (was, is) => compareFile(context, was, is),
      removed: (file) =>
        pair.before.paths.includes(file.path) &&
        context.note('proto-file-removed', `The file ${code(file.path)} was removed.`, file),
      added: (file, path) => pair.after.paths.includes(path) && context.noteAdded(`The file ${code(path)}`, file),
    },
  );
  // Definitions are matched by full name, whichever file holds them.
  eachPair(before.types, after.types, {
    kept(was, is) {
      if (was.kind === 'message' && is.kind === 'message') compareMessage(context, was, is);
      if (was.kind === 'enum' && is.kind === 'enum') compareEnum(context, was, is);
    },
  });
  eachPair(servicesOf(before), servicesOf(after), { kept: (was, is) => compareService(context, was, is) });
  eachPair(extensionsOf(before), extensionsOf(after), { kept: (was, is) => compareField(context, was, is) });

  for (const file of after.files.values()) {
    for (const name of file.imports.filter((each) => after.missing.has(each) && !before.missing.has(each))) {
      context.found.push(
        plainChange('not-checked', `The import ${code(name)} is not in the repository, so it was not checked.`, file),
      );
    }
  }
  return context.found;
}
