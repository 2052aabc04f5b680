// Searches that set aside the texts which say nothing of their intent, far sooner than reading them would.
// Each starts at a rare character and looks back from there, which is several times as fast as starting at a word.

const labelled = (labels: string): string => String.raw`:(?<=(?:^|[^\w\s])\s*(?:${labels}):)`;
const REVISION = String.raw`~(?<=[^\s(]~)\d`;

const TAG_LABELS = 'refs?|traceability|implements|satisfies|verifies';
const TAG = `@(?:implements|supports|satisfies|verifies)|${labelled(TAG_LABELS)}|${REVISION}`;
const REMARK = `@(?:see|utility|internal|infrastructure)|${labelled('_?requirements?|validates')}`;

const DELIBERATE_TAG = new RegExp(TAG, 'im');
const TAG_OR_REMARK = new RegExp(`${TAG}|${REMARK}`, 'im');
const INFORMAL_CLAIM = /s (?<=(?:implements|satisfies|verifies|validates|covers) )[a-z-]{1,30}\d/i;
const SCAFFOLDING = ['-phase)', 'EXTEND(', 'LEAVE_ALONE', 'BLOCKED_BY', 'cfg(test'];

export const mayHoldDeliberateTag = (text: string): boolean => DELIBERATE_TAG.test(text);

export const maySaySomething = (text: string): boolean =>
  TAG_OR_REMARK.test(text) || INFORMAL_CLAIM.test(text) || SCAFFOLDING.some((marker) => text.includes(marker));
