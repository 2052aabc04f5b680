// The smallest repository on which a review can pass, block and wait.
import { appending, replacing, type Files } from '../repo.js';

export const SPEC = 'intent/docks/specs/SPEC-0001-returns.md';
export const CODE = 'docks/returns.ts';

export const spec = (id: string, status: string, more = ''): string => `---
id: ${id}
status: ${status}
---
# Returns

## Intent
A rider returns a bike at any dock.

## Goals
- A return needs no phone.

## Non-goals
- Returns outside a dock.

## Design
The dock reports the lock.

## Links
- Belongs to: [[COMP-docks]]

## Acceptance Criteria
- WHEN a bike locks THE dock SHALL end the ride
- WHEN the dock is full THE dock SHALL name the nearest free one
${more}`;

export const gate = (id: string, enforcedBy: string): Files => ({
  [`gates/${id}-rule.yaml`]: `id: ${id}\nstatus: active\napplies_to: [COMP-docks]\nenforced_by: ${enforcedBy}\npolicy: { mode: block }\n`,
});

export const EXAMPLE: Files = {
  'README.md': '# Docks\n',
  'components/docks.yaml': 'id: COMP-docks\nname: Docks\nowners: ["@maintainer"]\npaths: [docks/**]\n',
  [SPEC]: spec('SPEC-0001', 'approved'),
  [CODE]: 'export const isLocked = true;\n',
  ...gate('GATE-0001', '{ kind: pattern, patterns: [{ glob: "docks/**", regex: "debugger", label: No debugger }] }'),
};

export const HARMLESS: Files = { 'README.md': appending('More words.\n') };
export const GOOD_CODE: Files = { [CODE]: appending('export const isFull = false;\n') };
export const BAD_CODE: Files = { [CODE]: appending('debugger;\n') };
export const FIXED_CODE: Files = { [CODE]: replacing('debugger;\n', 'export const isFixed = true;\n') };
export const CITING = { title: 'Build SPEC-0001' };

export const waiveLineIn = (comment: string): string => /\/intent waive \w+/.exec(comment)![0];
