// A car park's two Spec Kit features, each with an FR-001.
const feature = (name: string, requirements: string[], tasks: string[]) => ({
  [`specs/${name}/spec.md`]: `# Feature Specification: ${name}\n\n## Requirements\n\n${requirements.map((text, index) => `- **FR-00${index + 1}**: ${text}\n`).join('')}`,
  [`specs/${name}/tasks.md`]: `# Tasks\n\n${tasks.map((text, index) => `- [ ] T00${index + 1} ${text}\n`).join('')}`,
});

export const TICKETS_SPEC = 'specs/001-tickets/spec.md';
export const TICKETS_TASKS = 'specs/001-tickets/tasks.md';
export const TICKET_CODE = 'src/ticket.py';

export const parking: Record<string, string> = {
  '.specify/memory/constitution.md': '# Constitution\n',
  ...feature(
    '001-tickets',
    ['A ticket MUST expire after 12 hours.', 'A lost ticket MUST be replaced at the desk.'],
    [`Expire tickets in ${TICKET_CODE}`, 'Replace lost tickets in src/lost.py, for FR-002'],
  ),
  ...feature('002-barrier', ['The barrier MUST open for a paid ticket.'], ['Open it in src/barrier.go']),
  [TICKET_CODE]: '# @implements FR-001\nTICKET_EXPIRY_HOURS = 12\n\n\ndef show(ticket):\n    return ticket.id\n',
  'src/barrier.go': 'package park\n\n// @implements FR-001\nfunc (b *Barrier) Open() {\n\tb.lift()\n}\n',
  'src/sign.py': 'TEXT = "full"\n',
};
