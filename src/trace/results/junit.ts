// JUnit XML, which is hostile text. No entity is ever defined or fetched.
import { decode } from '../../git/decode.js';
import { CannotJudge, UnreadableFile } from '../../model/errors.js';
import { quoted } from '../../model/finding.js';
import { inMegabytes, LIMITS } from '../../model/limits.js';
import type { Suite, TestCase } from '../../model/test-results.js';

export interface ResultFile {
  name: string;
  bytes: Buffer;
}

const LONGEST_NAME = 2000;
const LONGEST_MESSAGE = 300;
// Runners that cannot write the escape character drop it, or put a stand-in there.
const COLOUR = /(?:[\x1b\ufffd\u241b]|#x1B|\\u001b|\\e|&#27;|&amp#27;)\[[\d;]{0,20}[mK]/gi;
const SAYS_SKIPPED = /^(?:skip|notrun|disabled|ignored|pending|undefined|untested)/i;

const clean = (text = ''): string => (text.includes('[') ? text.replace(COLOUR, '') : text).slice(0, LONGEST_NAME);

function caseOf({ name, classname, file, status = '' }: Record<string, string>, suite: Suite): TestCase {
  const result = /^(?:fail|error)/i.test(status) ? 'failed' : SAYS_SKIPPED.test(status) ? 'skipped' : 'passed';
  return { name: clean(name), classname: clean(classname), file: clean(file), suite, result };
}

async function casesIn(text: string, source: string): Promise<TestCase[] | undefined> {
  const { Parser } = await import('htmlparser2');
  const cases: TestCase[] = [];
  const suites: Suite[] = [{ source, names: [] }];
  let current: { test: TestCase; depth: number } | undefined;
  let root: string | undefined;
  let [depth, isInFailure] = [0, false];
  const refuse = (cause: string): never => {
    throw new UnreadableFile(cause, text.slice(0, parser.startIndex).split('\n').length);
  };
  const parser = new Parser(
    {
      onprocessinginstruction(name) {
        if (name.startsWith('!'))
          refuse('it declares a document type or an entity, which test results have no use for');
      },
      onopentag(name, attributes) {
        root ??= name;
        if (++depth > LIMITS.nesting) refuse(`it is nested deeper than the limit of ${LIMITS.nesting}`);
        if (name === 'testsuite') {
          const names = [...suites.at(-1)!.names, clean(attributes.file || attributes.name)];
          suites.push({ source, names: names.filter(Boolean) });
        } else if (name === 'testcase' && !current) {
          current = { test: caseOf(attributes, suites.at(-1)!), depth };
          if (cases.push(current.test) > LIMITS.testCases) refuse(`it has more than ${LIMITS.testCases} test cases`);
        } else if (current && (name === 'failure' || name === 'error')) {
          current.test.result = 'failed';
          current.test.message ||= clean(attributes.message).trim().slice(0, LONGEST_MESSAGE);
          isInFailure = current.test.message === '';
        } else if (current?.test.result === 'passed' && name === 'skipped') current.test.result = 'skipped';
      },
      ontext(words) {
        if (isInFailure && current!.test.message!.length < LONGEST_MESSAGE) current!.test.message += clean(words);
      },
      onclosetag(name, isImplied) {
        const closesItself = text.startsWith('/>', parser.endIndex - 1) && parser.endIndex < text.length;
        const isCutInside = depth === 1 && !text.includes('>', parser.startIndex);
        if ((isImplied && !closesItself) || isCutInside)
          refuse(`it is cut off or malformed: ${quoted(`<${name}>`, 40)} is never closed`);
        if (name === 'testsuite') suites.pop();
        if (current?.depth === depth--) current = undefined;
        isInFailure = false;
      },
    },
    { xmlMode: true },
  );
  // Without a space at the end, a file that stops after `/>` would seem to close everything with it.
  parser.end(`${text} `);
  if (root === undefined) refuse(text.trim() === '' ? 'it is empty' : 'it is no XML, or is cut off');
  return root === 'testsuites' || root === 'testsuite' ? cases : undefined;
}

/**
 * Throws `CannotJudge` for a file that cannot be read. XML of another kind, such as coverage, is passed over, unless
 * that leaves nothing.
 */
export async function readJunit(files: ResultFile[]): Promise<TestCase[]> {
  const total = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (total > LIMITS.resultBytes)
    throw new CannotJudge(`The test results are larger than the limit of ${inMegabytes(LIMITS.resultBytes)}.`);
  let all: TestCase[] | undefined;
  for (const { name, bytes } of files) {
    const cases = await casesIn(decode(bytes), name).catch((error: unknown) => {
      if (!(error instanceof UnreadableFile)) throw error;
      throw new CannotJudge(
        `The test results in ${quoted(`${name}:${error.line}`, 300)} cannot be read: ${error.message}.`,
      );
    });
    if (cases) all = (all ?? []).concat(cases);
    if (all && all.length > LIMITS.testCases)
      throw new CannotJudge(`The test results hold more than the limit of ${LIMITS.testCases} test cases.`);
  }
  if (all) return all;
  throw new CannotJudge(`${quoted(files[0]?.name ?? '', 300)} is no JUnit XML: it opens with no \`<testsuite>\`.`);
}
