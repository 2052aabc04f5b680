import type { Command } from 'commander';
import { CannotJudge } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { nearest } from '../../model/words.js';
import { explain, explainAll, helpText, type Explanation } from '../../render/explain.js';
import { addCommand, type CommonOptions } from '../options.js';
import { print, printJson } from '../output.js';

function listing(all: Explanation[]): string {
  const width = Math.max(...all.map(({ name }) => name.length));
  return all.map(({ name, type, level }) => `${name.padEnd(width)}  ${type}  ${level}`).join('\n');
}

async function requireExplanation(name: string): Promise<Explanation> {
  // SARIF names a gate's finding `GATE-0001/compat`.
  const found = await explain(name.replace(/^GATE-[^/]*\//i, ''));
  if (found) return found;
  const names = (await explainAll()).map((each) => each.name);
  const guess = nearest(name, names);
  const hint = guess ? `Did you mean ${quoted(guess)}?` : '`intent explain` lists them.';
  throw new CannotJudge(`There is no rule or kind of gate ${quoted(name)}. ${hint}`);
}

export function registerExplain(program: Command): void {
  addCommand(program, {
    usage: 'explain [rule]',
    summary: 'Say what a rule or kind of gate checks, and why. With no name, list them all.',
    examples: ['intent explain code-without-spec', 'intent explain dependency-check'],
  }).action(async (name: string | undefined, { format }: CommonOptions) => {
    if (name === undefined) {
      const rules = await explainAll();
      return format === 'json' ? printJson({ version: '1.0', rules }) : print(listing(rules));
    }
    const found = await requireExplanation(name);
    if (format === 'json') printJson({ version: '1.0', ...found });
    else print(`${found.name} (${found.type}, default level: ${found.level})\n\n${helpText(found)}`);
  });
}
