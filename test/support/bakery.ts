// A bakery with living OpenSpec requirements, and no tag in its code.
export const requirement = (title: string, text: string) =>
  `### Requirement: ${title}\n${text}\n\n#### Scenario: Usual day\n- **WHEN** it happens\n- **THEN** it is so\n\n`;

export const capability = (name: string, ...requirements: string[]) => ({
  [`openspec/specs/${name}/spec.md`]: `# ${name}\n\n## Purpose\nAbout ${name}.\n\n## Requirements\n\n${requirements.join('')}`,
});

export const OVEN_SPEC = 'openspec/specs/oven/spec.md';
export const ORDERS_SPEC = 'openspec/specs/orders/spec.md';
export const PICKUP = requirement('Pickup call', 'The shop SHALL ring a customer whose cake is ready.');

export const bakery = {
  'package.json': '{ "name": "bakery", "dependencies": { "luxon": "3.4.0" } }\n',
  ...capability(
    'oven',
    requirement('Steam burst', 'A crusty loaf SHALL get a burst of steam when the door shuts.'),
    requirement('Night log', 'Each bake SHALL be written down by `src/journal.ts`.'),
    requirement('Rack order', 'Trays SHALL go in from the top.'),
  ),
  ...capability(
    'orders',
    PICKUP,
    requirement('Day list', 'The `--print-slips` option SHALL write the orders to `slips.txt`.'),
    requirement('过敏原标签', '系统 SHALL 在标签上列出过敏原。'),
  ),
  'src/steam.ts':
    'export function burstSteam(loaf: Loaf, door: Door) {\n  return loaf.crusty && door.shut && isWarm(loaf);\n}\n',
  'src/journal.ts': 'export const keep = (row: string) => rows.push(row);\n',
  'src/dial.ts': 'export function connect(to: string) {\n  trunk.open(to);\n}\n',
  'src/run.ts': "export function run(args: string[]) {\n  if (args.includes('--print-slips')) save('slips.txt');\n}\n",
  'src/slot.ts': 'export const next = (used: number) => used + 1;\n',
  'src/sticker.ts': "export const heading = () => '过敏原标签' + colon;\n",
  'src/clamp.ts': 'export const clamp = (cake: number) => Math.min(cake, 9);\n',
};

export const proposal = (
  folder: string,
  files: Record<string, string>,
  delta = `## MODIFIED Requirements\n\n${PICKUP}`,
) =>
  Object.fromEntries(
    Object.entries({ 'proposal.md': '## Why\nCakes wait.\n', 'specs/orders/spec.md': delta, ...files }).map(
      ([name, text]) => [`openspec/changes/${folder}/${name}`, text],
    ),
  );
