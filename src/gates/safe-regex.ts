import { runInNewContext } from 'node:vm';
import { RE2JS } from 're2js';
import { messageOf } from '../model/errors.js';
import { quoted } from '../model/finding.js';
import { GateError } from './check.js';

const BACKTRACKING_SECONDS = 3;

/** The offset of each match. `^` and `$` match at every line. */
export type Search = (text: string) => number[];

function linearSearch(source: string): Search {
  const expression = RE2JS.compile(source, RE2JS.MULTILINE);
  return (text) => {
    const offsets: number[] = [];
    for (const matcher = expression.matcher(text); matcher.find();) offsets.push(matcher.start());
    return offsets;
  };
}

/** All searches with one expression share one allowance of time, so that many files cannot add up to a hang. */
function backtrackingSearch(source: string): Search {
  const [, flags = '', body = source] = /^\(\?([ims]+)\)(.*)$/s.exec(source) ?? [];
  const expression = new RegExp(body, [...new Set(`gm${flags}`)].join(''));
  let allowance = BACKTRACKING_SECONDS * 1000;
  return (text) => {
    const search = (): number[] => [...text.matchAll(expression)].map((match) => match.index);
    const start = Date.now();
    try {
      return runInNewContext('search()', { search }, { timeout: Math.max(1, allowance) }) as number[];
    } catch {
      throw new GateError(`the pattern ${quoted(source)} did not finish in ${BACKTRACKING_SECONDS} seconds`, {
        fix: 'Write it without look-around and back-references, and it runs in linear time.',
      });
    } finally {
      allowance -= Date.now() - start;
    }
  };
}

/** A repository's regular expression runs in linear time, or, where it needs backtracking, against a clock. */
export function compileSearch(source: string): Search {
  try {
    return linearSearch(source);
  } catch {
    try {
      return backtrackingSearch(source);
    } catch (error) {
      throw new GateError(`its pattern is not valid (${quoted(messageOf(error))})`);
    }
  }
}
