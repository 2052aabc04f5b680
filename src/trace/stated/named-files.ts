// The files of this repository that a requirement's own text names.
import { isSourceFile } from '../../code/languages.js';
import { fileMeant, isInForce } from '../../graph/governance.js';
import type { Intent } from '../../graph/intent.js';
import { addTo, unique } from '../../model/collections.js';
import type { Node } from '../../model/graph.js';
import { nameOf } from '../../model/paths.js';
import { literalPattern } from '../../model/words.js';

const FILE = /(?<![\w./@-])[\w@.][\w./@-]{0,200}\.[A-Za-z]\w{0,9}(?![\w/])/g;
const PRODUCT = /^[A-Z][a-z]+\.js$/;

/** A bare `config.json` is more often a file of the product's users than the one of that name in here. */
const mayBeOurs = (written: string): boolean =>
  written.includes('/') || (isSourceFile(written) && !PRODUCT.test(written));

/** The requirements that name each file, or each of `paths`. */
export function requirementsNaming(intent: Intent, paths?: string[]): Map<string, Node[]> {
  if (paths?.length === 0) return new Map();
  const { graph } = intent;
  const wanted = new Set(paths);
  const names = unique([...wanted].map(nameOf));
  const anyName = new RegExp(paths ? names.map(literalPattern).join('|') : '\\w\\.[a-z]');
  const naming = new Map<string, Node[]>();
  for (const node of graph.ofType('requirement')) {
    if (!node.text || !anyName.test(node.text) || !isInForce(graph, node)) continue;
    const written = (node.text.match(FILE) ?? []).map((each) => each.replace(/^\.\//, '')).filter(mayBeOurs);
    for (const path of unique(written.flatMap((each) => fileMeant(intent, node, each) ?? [])))
      if (!paths || wanted.has(path)) addTo(naming, path, node);
  }
  return naming;
}
