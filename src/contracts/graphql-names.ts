// The names in a GraphQL file, found without a parser, so that a broken file has them too.
import { unique } from '../model/collections.js';

export interface GraphqlNames {
  /** Its types. A `schema` definition goes by that word. */
  defines: string[];
  /** Scalars and directives, which several files of one schema may each declare. */
  declares: string[];
  extends: string[];
  /** Every word in it that could name a type. */
  mentions: string[];
  hasOperations: boolean;
}

const TOKEN = /"""[^]*?(?:(?<!\\)"""|$)|"(?:[^"\\\n]|\\.)*"?|#.*|(@?[A-Za-z_]\w*|[{}()])/g;
const TYPE_KEYWORDS = new Set(['type', 'interface', 'union', 'enum', 'input']);
const OPERATIONS = new Set(['query', 'mutation', 'subscription', 'fragment']);

export function graphqlNamesIn(text: string): GraphqlNames {
  const words = [...text.matchAll(TOKEN)].flatMap(([, word]) => word ?? []);
  const mentions = unique(words.filter((word) => /^[A-Z]/.test(word)));
  const names: GraphqlNames = { defines: [], declares: [], extends: [], mentions, hasOperations: false };
  let depth = 0;
  let isInOperation = false;
  for (const [at, word] of words.entries()) {
    const [previous = '}', next = ''] = [words[at - 1], words[at + 1]];
    if (depth === 0 && (OPERATIONS.has(word) || (word === '{' && previous === '}')))
      names.hasOperations = isInOperation = true;
    if (word === '{' || word === '(') depth++;
    else if (word === '}' || word === ')') depth = Math.max(0, depth - 1);
    if (depth === 0 && word === '}') isInOperation = false;
    if (depth > 0 || isInOperation) continue;
    if (word === 'scalar' || word === 'directive') names.declares.push(next);
    else if (word === 'schema' || TYPE_KEYWORDS.has(word))
      names[previous === 'extend' ? 'extends' : 'defines'].push(word === 'schema' ? word : next);
  }
  return names;
}

export const ownNames = (names: GraphqlNames): string[] => [...names.defines, ...names.declares, ...names.extends];
