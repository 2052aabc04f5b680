import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { placeOf } from '../../authoring/write.js';
import { filesNotFetched, withBlanks } from '../../git/missing-blobs.js';
import type { Repository } from '../../git/repository.js';
import { quoted } from '../../model/finding.js';
import type { Edge } from '../../model/graph.js';
import { listed, plural } from '../../model/words.js';
import { exportGraph, searchIndex, type GraphExport } from '../../queries/export.js';
import type { Intent } from '../../graph/intent.js';
import { renderSpecsFound } from '../../render/specs-found.js';
import { loadFrom } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson, printNote } from '../output.js';

const INDEX_FOLDER = '.intent/index';

function writeIndex(root: string, { graph }: Intent, exported: GraphExport): void {
  const folder = placeOf(root, INDEX_FOLDER);
  const { version, nodes, edges, diagnostics } = exported;
  const files = {
    '.gitignore': '*',
    'graph.json': JSON.stringify({ version, nodes, edges }),
    'search.json': JSON.stringify({ version, entries: searchIndex(graph) }),
    'diagnostics.json': JSON.stringify({ version, diagnostics }),
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    rmSync(join(folder, name), { force: true });
    writeFileSync(join(folder, name), `${content}\n`);
  }
}

/** A partial clone may lack code that it cannot fetch now. An index does without it, which a review never may. */
async function edgesFromCode(intent: Intent, repository: Repository): Promise<Edge[]> {
  const { codeEdges, traceCode } = await import('../../trace/stated/links.js');
  try {
    return codeEdges(await traceCode(intent, repository));
  } catch (error) {
    const missing = await filesNotFetched(repository, intent.snapshot).catch(() => []);
    if (missing.length === 0) throw error;
    const trace = await traceCode({ ...intent, snapshot: withBlanks(intent.snapshot, missing) }, repository);
    const names = listed(missing.map((path) => quoted(path)));
    printNote(`Skipped ${plural(missing.length, 'file')} that this clone lacks and could not fetch: ${names}.`);
    return codeEdges(trace);
  }
}

export function registerIndex(program: Command): void {
  addCommand(program, {
    usage: 'index',
    summary: `Build the graph, say which formats were found, and write it to ${INDEX_FOLDER}/.`,
    examples: ['intent index', 'intent index --rev v1.2 --format json    # prints the graph and writes nothing'],
  })
    .option('--rev <revision>', 'read this commit in place of the work tree')
    .action(async (options: CommonOptions & { rev?: string }) => {
      const repository = await openRepository(options);
      const intent = await loadFrom(repository, options.rev);
      const exported = exportGraph(intent.graph, await edgesFromCode(intent, repository));
      intent.cache.save();
      if (options.format === 'json') return printJson(exported);
      writeIndex(repository.dir, intent, exported);
      print(
        `${renderSpecsFound(intent.graph)}\nWrote graph.json, search.json and diagnostics.json to ${INDEX_FOLDER}/.`,
      );
    });
}
