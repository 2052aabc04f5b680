import { changedImports, noteUnparsedLanguages, type ChangedImport } from '../change/new-imports.js';
import { quoted, type Problem } from '../model/finding.js';
import { GateError, type GateContext } from './check.js';

/** The imports in the gate's files. A file that it cannot parse is an error, and another language is a note. */
export async function importsToJudge({ change, files }: GateContext): Promise<ChangedImport[]> {
  noteUnparsedLanguages(change, files);
  const { imports, failures } = await changedImports(change, files);
  for (const [path, { cause }] of failures)
    throw new GateError(`it cannot read ${quoted(path)}: ${cause}`, { path, line: 1 });
  return imports;
}

export function importProblem(
  { path, line, specifier, existing, from }: ChangedImport,
  message: string,
  fix: string,
): Problem {
  return { message, fix, path, line, existing, node: from?.id, key: `${path} ${specifier}` };
}
