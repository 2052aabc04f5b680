// Searches that set aside the texts which say nothing of their intent, far sooner than reading them would.
// Each starts at a rare character and looks back from there, which is several times as fast as starting at a word.

const COMMENT_START = String.raw`(?:^|[/*!#']|--|""")\s*`;
const labelled = (labels: string): string => `:(?<=${COMMENT_START}(?:${labels}):)`;
const LATER_AN_ID = String.raw`.{0,1000}?[A-Z]-?\d`;
const REVISION = String.raw`~(?<=[^\s(]~)\d`;

const TAG_LABELS = 'refs?|traceability|implements|satisfies|verifies';
const TAG = `@(?:implements|supports|satisfies|verifies)|${labelled(TAG_LABELS)}|${REVISION}`;
const REMARK = `@(?:see|utility|internal|infrastructure)|${labelled('_?requirements?|validates')}`;

const DELIBERATE_TAG = new RegExp(TAG, 'im');
const TAG_OR_REMARK = new RegExp(`${TAG}|${REMARK}`, 'im');
const CLAIM = String.raw`s\s(?<=${COMMENT_START}(?:implements|satisfies|verifies|validates|covers)\s)`;
const INFORMAL_CLAIM = new RegExp(CLAIM + LATER_AN_ID, 'im');
/** As in `NOTE: FR-1` and `TODO(me): FR-1`. */
const NOTE = new RegExp(String.raw`(?:${labelled('[A-Z_]{1,200}')}|\((?<=(?:TODO|REFACTOR)\())${LATER_AN_ID}`, 'm');
const SCAFFOLDING = ['-phase)', 'EXTEND(', 'LEAVE_ALONE', 'BLOCKED_BY', 'cfg(test'];

export const mayHoldDeliberateTag = (text: string): boolean => DELIBERATE_TAG.test(text);

export const maySaySomething = (text: string): boolean =>
  [TAG_OR_REMARK, INFORMAL_CLAIM, NOTE].some((sign) => sign.test(text)) ||
  SCAFFOLDING.some((marker) => text.includes(marker));
