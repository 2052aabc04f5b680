import * as z from 'zod';
import { digest } from '../../model/digest.js';
import { MARKER_PREFIX } from '../pulls/commands.js';

const markerSchema = z.object({
  spec: z.string(),
  key: z.string(),
  fingerprint: z.string(),
  /** Who wrote it. A copy in someone else's issue names the wrong author. */
  by: z.string(),
  /** Digests of what we wrote, which show whether people have edited it since. */
  title: z.string(),
  text: z.string(),
  /** A digest of what it says, whatever commit and lines its links name. */
  meaning: z.string(),
  /** The issues that we made it wait for, and the labels that we gave it. */
  after: z.array(z.number()).default([]),
  labels: z.array(z.string()).default([]),
  /** Absent where an issue stands for one task. A spec keeps the shape that its issues were opened in. */
  per: z.literal('group').optional(),
  /** Which of our wordings the text has. The first had no number. */
  wording: z.number().optional(),
  /** On a parent: a digest of the last plan that was applied to its end. */
  applied: z.string().optional(),
  /** On a request for approval: the specs that wait for one. */
  held: z.array(z.string()).optional(),
});

export type Marker = z.infer<typeof markerSchema>;

const OPENING = `${MARKER_PREFIX}issue v1 `;
const CLOSING = `${MARKER_PREFIX}end -->`;

/** GitHub's editor changes the line ends of all that it saves. */
export const textDigest = (text: string): string => digest(text.replaceAll('\r\n', '\n').trim());

/** A permanent link names a commit and lines, which change with every edit anywhere in the spec. */
export const withoutPlaces = (text: string): string => text.replace(/\/blob\/[0-9a-f]{40}\/[^\s)]*/g, '/…');

export const withoutTicks = (text: string): string => text.replace(/^- \[[xX]\] /gm, '- [ ] ');

/** An issue's body in three parts. What stands before and after ours belongs to people. */
export interface Body {
  marker: Marker;
  before: string;
  text: string;
  after: string;
}

export function writeBody({ marker, before, text, after }: Body): string {
  const json = JSON.stringify(marker).replace(/[<>]|(?<=-)-/g, (char) => `\\u00${char.charCodeAt(0).toString(16)}`);
  return `${before}${OPENING}${json} -->\n${text}\n\n${CLOSING}${after}`;
}

export function readBody(body: string): Body | undefined {
  const start = body.indexOf(OPENING);
  const markerEnd = body.indexOf(' -->', start);
  if (start < 0 || markerEnd < 0) return undefined;
  let marker: Marker;
  try {
    marker = markerSchema.parse(JSON.parse(body.slice(start + OPENING.length, markerEnd)));
  } catch {
    return undefined;
  }
  const rest = body.slice(markerEnd + ' -->'.length);
  const [text = '', ...after] = rest.split(CLOSING);
  return { marker, before: body.slice(0, start), text: text.trim(), after: after.join(CLOSING) };
}
