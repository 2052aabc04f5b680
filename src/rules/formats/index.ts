import type { Rule } from '../rule.js';
import { cascade } from './cascade.js';
import { mustReview } from './must-review.js';
import { staleFile, untracedFile } from './prov-traces.js';
import { repointedCitation } from './repointed-citation.js';
import { schemaWithoutBlueprint } from './schema-without-blueprint.js';
import { unmergedDelta } from './unmerged-delta.js';
import { unrevisedChange } from './unrevised-change.js';

/** The checks of single formats that compare base with head. Those that need one tree are in the readers. */
export const FORMAT_RULES: Rule[] = [
  repointedCitation('kiro'),
  repointedCitation('steroids'),
  unmergedDelta,
  unrevisedChange,
  untracedFile,
  staleFile,
  mustReview,
  schemaWithoutBlueprint,
  cascade,
];
