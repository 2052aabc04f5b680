import { dirname, join } from 'node:path';
import { Option, type Command } from 'commander';
import { PROTO_LEVELS, type ProtoLevel } from '../../contracts/rules.js';
import { CONTRACT_KINDS, type ContractChange, type ContractKind } from '../../model/contract.js';
import { CannotJudge } from '../../model/errors.js';
import { addCommand, type CommonOptions } from '../options.js';
import { EXIT, print, printJson } from '../output.js';

interface Options extends CommonOptions<'text' | 'json' | 'markdown'> {
  as?: ContractKind;
  level: ProtoLevel;
}

async function changesBetween(oldPath: string, newPath: string, options: Options): Promise<ContractChange[]> {
  const { pairsOnDisk, sideAt } = await import('../../contracts/disk.js');
  const { compareContract, UnreadableContract } = await import('../../contracts/index.js');
  const [before, after] = [sideAt(oldPath), sideAt(newPath)];
  const changes: ContractChange[][] = [];
  for (const pair of await pairsOnDisk(before, after, options)) {
    try {
      changes.push(await compareContract(pair, options.level));
    } catch (error) {
      if (!(error instanceof UnreadableContract)) throw error;
      const [{ given, isFolder }, { paths }] = error.side === 'old' ? [before, pair.before] : [after, pair.after];
      const file = !isFolder && error.path === paths[0] ? given : join(isFolder ? given : dirname(given), error.path);
      throw new CannotJudge(`${file}:${error.line}: ${error.message}`);
    }
  }
  return changes.flat();
}

export function registerCompat(program: Command): void {
  addCommand(program, {
    usage: 'compat <old> <new>',
    summary: 'List what changed between two versions of a contract, as files or folders, and what of it breaks.',
    formats: ['markdown'],
    examples: ['intent compat v1/openapi.yaml v2/openapi.yaml', 'intent compat old/proto proto --level wire'],
  })
    .addOption(new Option('--as <kind>', 'the kind of contract (default: found by content)').choices(CONTRACT_KINDS))
    .addOption(
      new Option('--level <level>', 'what must keep working in Protobuf').choices(PROTO_LEVELS).default('source'),
    )
    .action(async (oldPath: string, newPath: string, options: Options) => {
      const changes = await changesBetween(oldPath, newPath, options);
      const breaking = changes.some(({ level }) => level === 'breaking');
      process.exitCode = breaking ? EXIT.block : EXIT.pass;
      if (options.format === 'json') return printJson({ breaking, changes });
      const { compatMarkdown, compatText } = await import('../../render/compat.js');
      print(options.format === 'markdown' ? compatMarkdown(changes) : compatText(changes));
    });
}
