export const SPEC_KIT = 'spec-kit';

export const REQUIREMENT_ID = String.raw`(?:N?FR|SC)(?:-[A-Z]{1,12}){0,2}-?[A-Z]?\d+(?:\.\d+)*(?:-?[A-Za-z](?![A-Za-z])|-\d{1,2}(?!\d))?|R-?\d{3}[a-z]?`;
// `T007b`, `T007.1`, `T007-2`, `T007-TEST` and `T2-007` are each one id. `T005-T008` and `T005-008` are ranges.
const TASK_SUFFIX = String.raw`\.\d+|(?<!\d{3})-\d+|-\d{1,2}(?!\d)|-(?!T\d)(?:[A-Z]{1,10}|[a-z])\d{0,3}(?![A-Za-z])`;
export const TASK_ID = String.raw`T-?\d+(?:${TASK_SUFFIX}){0,4}(?:(?!T\d)[A-Za-z]{1,2}\d*)?['′]?`;

const reference = (id: string): RegExp => new RegExp(String.raw`(?<![A-Za-z\d])(?:${id})(?![A-Za-z\d])`, 'g');

export const REQUIREMENT_REFERENCE = reference(REQUIREMENT_ID);
export const TASK_REFERENCE = reference(TASK_ID);
