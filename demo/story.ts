// The edits that the demo makes to fixtures/bike-share.
export const RIDE_CODE = 'services/rentals/ride.ts';

const IMPORT = "import { holdDeposit } from '../payments/deposit.js';\n";

export const WITH_DEPOSIT = (code: string): string =>
  `${IMPORT}${code}\nexport const secureRide = (rider: string) => holdDeposit(rider);\n`;

export const WITHOUT_DEPOSIT = (code: string): string =>
  code.replace(IMPORT, '').replace('holdDeposit(rider)', '({ rider, chargeLater: true })');

export const PAUSE_SPEC_PATH = 'intent/rentals/specs/SPEC-0004-pause.md';

export const PAUSE_SPEC = `---
id: SPEC-0004
status: draft
---

# Pausing a ride

## Intent

A rider can lock the bike outside a shop without ending the ride.

## Goals

- Nobody else can take a paused bike.

## Non-goals

- Pausing overnight.

## Design

Rentals records the pause, and ends the ride if it lasts too long.

## Links

- Belongs to: [[COMP-rentals]]

## Acceptance Criteria

- [ ] AC-1 A paused bike unlocks only for its rider.
- [ ] AC-2 A pause ends the ride after 45 minutes.
- [ ] AC-3 Paused minutes cost the same as others.

## Tasks

- [ ] T1 Record a pause in \`services/rentals/ride.ts\`, for AC-1
- [ ] T2 End long pauses, for AC-2 (depends on T1)
- [ ] T3 Show the time that is left (depends on T2)
`;
