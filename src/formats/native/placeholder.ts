import type { Reading } from '../format.js';
import type { Failure } from '../../parsing/parser.js';
import { unreadableFile } from '../source.js';
import { NATIVE, typeOfId } from './ids.js';

/** Stands in for a file that cannot be read, so that one fault is one finding and not also every link to it. */
export function placeholder(id: string, path: string, failure: Failure): Reading {
  const type = typeOfId(id) ?? 'doc';
  return {
    nodes: [{ id, type, title: id, path, line: failure.line, format: NATIVE, kind: 'unreadable', unreadable: true }],
    edges: [],
    diagnostics: [{ ...unreadableFile(path, failure), node: id }],
  };
}
