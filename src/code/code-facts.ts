import type { Parser } from '../parsing/parser.js';
import { LIMITS } from '../model/limits.js';
import { isManifest, needsNoSpec } from './file-roles.js';
import { isSourceFile } from './languages.js';
import { hasKnownSyntax, tokenize } from './tokens.js';
import { traceFactsOf, type TraceFacts } from './trace/index.js';
import { maySaySomething } from './trace/signs.js';
import { valuesInCode } from './values/in-code.js';
import { isLineConfig, valuesInConfig } from './values/in-config.js';
import type { CodeValue } from './values/value.js';

export interface CodeFacts extends TraceFacts {
  values: CodeValue[];
}

// Tools' own settings, samples, and overrides for tests and local work are not what the product does.
const NOT_THE_PRODUCT =
  /(?:^|\/)\.(?!env)[^/]+(?:\/|$)|(?:^|\/)(?:examples?|samples?|bench(?:es|marks?)?|mocks?|migrations|seeds?|spec)\/|(?:^|[/._-])(?:test(?:ing)?|dev(?:elopment)?|local|mocks?|stories|ci)(?:\.\w+)?$/i;

/** The file's numbers can say what the product does. */
export const mayHoldValues = (path: string): boolean =>
  (isSourceFile(path) || isLineConfig(path) || /\.json[c5]?$/.test(path)) &&
  !needsNoSpec(path) &&
  !isManifest(path) &&
  !NOT_THE_PRODUCT.test(path);

export const holdsFacts = (path: string): boolean =>
  mayHoldValues(path) || (hasKnownSyntax(path) && !path.endsWith('.json') && !path.endsWith('-lock.yaml'));

/** All that a review reads from a file, in one pass. */
export const codeFacts: Parser<CodeFacts> = {
  name: 'code-facts',
  maxBytes: LIMITS.sourceFileBytes,
  parse(text, path) {
    const tokens = tokenize(text, path);
    const facts = traceFactsOf(tokens, path);
    if (!mayHoldValues(path)) return { ...facts, values: [] };
    return { ...facts, values: isLineConfig(path) ? valuesInConfig(text) : valuesInCode(tokens) };
  },
};

/** The same for a repository whose ids no test's name can hold. There, most test files say nothing. */
export const codeFactsWithoutTestNames: Parser<CodeFacts> = {
  ...codeFacts,
  name: 'code-facts-without-test-names',
  parse: (text, path) => (mayHoldValues(path) || maySaySomething(text) ? codeFacts.parse(text, path) : { values: [] }),
};
