import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { placeOf } from '../../authoring/write.js';
import { exportGraph, searchIndex, type GraphExport } from '../../queries/export.js';
import type { Intent } from '../../graph/intent.js';
import { renderCensus } from '../../render/census.js';
import { loadFrom } from '../../local/load.js';
import { addCommand, openRepository, type CommonOptions } from '../options.js';
import { print, printJson } from '../output.js';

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
      const { codeEdges, traceCode } = await import('../../trace/stated/links.js');
      const exported = exportGraph(intent.graph, codeEdges(await traceCode(intent, repository)));
      intent.cache.save();
      if (options.format === 'json') return printJson(exported);
      writeIndex(repository.dir, intent, exported);
      print(`${renderCensus(intent.graph)}\nWrote graph.json, search.json and diagnostics.json to ${INDEX_FOLDER}/.`);
    });
}
