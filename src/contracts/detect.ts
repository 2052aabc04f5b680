import type { ContractKind } from '../model/contract.js';
import { graphqlNamesIn, ownNames } from './graphql-names.js';

const DATA_FILE = /\.(json|ya?ml)$/i;
const PROTO_FILE = /\.proto$/i;
const GRAPHQL_FILE = /\.(graphqls?|gql)$/i;
// The manifests and lock files that most pull requests touch.
const NEVER_A_CONTRACT =
  /(^|\/)(package(-lock)?\.json|pnpm-lock\.yaml|tsconfig[^/]*\.json|\.github\/workflows\/[^/]+)$/i;

const MARKS: [ContractKind, key: string, value: string][] = [
  ['openapi', 'openapi', '3\\.\\d'],
  ['openapi', 'swagger', '2(\\.0)?\\b'],
  ['asyncapi', 'asyncapi', '[23]\\.\\d'],
  ['json-schema', '\\$schema', 'https?:\\\\?/\\\\?/json-schema\\.org'],
];
const PATTERNS = MARKS.map(([kind, key, value]) => ({
  kind,
  yaml: new RegExp(`^["']?${key}["']?[ \\t]*:[ \\t]*["']?${value}`, 'm'),
  json: new RegExp(`"${key}"\\s*:\\s*"${value}`),
}));

/** By name alone: whether the file is worth reading. */
export const mayBeContract = (path: string): boolean =>
  (DATA_FILE.test(path) && !NEVER_A_CONTRACT.test(path)) || PROTO_FILE.test(path) || GRAPHQL_FILE.test(path);

export const isDataFile = (path: string): boolean => DATA_FILE.test(path);

/** Whether an offset of a JSON text lies directly in its outermost object. */
function isAtTop(text: string, offset: number): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < offset; at++) {
    const char = text[at];
    if (inString && char === '\\') at++;
    else if (char === '"') inString = !inString;
    else if (!inString && (char === '{' || char === '[')) depth++;
    else if (!inString && (char === '}' || char === ']')) depth--;
  }
  return depth === 1;
}

/** The kind that a file declares itself to be. Nothing is parsed, so a broken contract is still recognised. */
export function contractKindOf(path: string, text: string): ContractKind | undefined {
  if (PROTO_FILE.test(path)) return 'proto';
  if (GRAPHQL_FILE.test(path)) {
    const names = graphqlNamesIn(text);
    return ownNames(names).length > 0 || !names.hasOperations ? 'graphql' : undefined;
  }
  const isJson = text.trimStart().startsWith('{');
  const found = PATTERNS.find(({ yaml, json }) => {
    if (!isJson) return yaml.test(text);
    const match = json.exec(text);
    return match !== null && isAtTop(text, match.index);
  });
  if (found) return found.kind;
  return /(^|[/._-])schema\.(json|ya?ml)$/i.test(path) && looksLikeSchema(text) ? 'json-schema' : undefined;
}

/** For a file that is known to be a contract but declares no kind. */
export const looksLikeSchema = (text: string): boolean =>
  /(^|[\s{,"'])(type["']?[ \t]*:[ \t]*(\[|["']?(object|array|string|number|integer|boolean)\b)|(properties|\$defs|definitions|allOf|anyOf|oneOf)["']?[ \t]*:)/.test(
    text,
  );
