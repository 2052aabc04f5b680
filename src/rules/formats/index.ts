import type { Rule } from '../rule.js';
import { cascade } from './cascade.js';
import { editedContract } from './edited-contract.js';
import { missingFile } from './missing-file.js';
import { mustReview } from './must-review.js';
import { staleFile, untracedFile } from './prov-traces.js';
import { repointedCitation } from './repointed-citation.js';
import { schemaWithoutBlueprint } from './schema-without-blueprint.js';
import { staleGates } from './stale-gates.js';
import { taskWithoutCommit } from './task-without-commit.js';
import { unmergedDelta } from './unmerged-delta.js';
import { unrevisedChange } from './unrevised-change.js';
import { upstreamEdit } from './upstream-edit.js';

/** The checks of single formats that need more than the format's own files. The others are in the readers. */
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
  staleGates,
  editedContract,
  taskWithoutCommit,
  missingFile,
  upstreamEdit,
];
