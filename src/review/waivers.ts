import type { ChangeSet } from '../change/change-set.js';
import type { OwnedFile } from '../graph/owners.js';
import type { WaiverRequest } from '../model/pull-request.js';
import type { Finding, GateResult, Report } from '../model/report.js';
import { isSamePerson, type Authority } from './authority.js';

/** Why the request's author may not waive this, or nothing if they may. */
async function refusal(
  request: WaiverRequest,
  subject: OwnedFile,
  change: ChangeSet,
  authority: Authority,
): Promise<string | undefined> {
  if (request.reason.trim() === '') return 'A waiver needs a reason after the fingerprint.';
  if ((await authority.permission(request.author)) === 'admin') return undefined;
  if (isSamePerson(request.author, change.pullRequest.author))
    return 'Only an admin can waive on their own pull request.';
  if (await authority.isOwner(request.author, subject)) return undefined;
  return `Only ${await authority.describeOwners(subject)}, or an admin, can waive this.`;
}

/** Marks what is waived, and returns the requests that were refused. One for a finding that is gone is neither. */
export async function applyWaivers(
  { findings, gates }: { findings: Finding[]; gates: GateResult[] },
  change: ChangeSet,
  authority: Authority,
): Promise<Report['refused_waivers']> {
  const refused: Report['refused_waivers'] = [];
  for (const request of change.pullRequest.waivers ?? []) {
    const isNamed = ({ fingerprint }: { fingerprint?: string }): boolean =>
      fingerprint === request.fingerprint.toLowerCase();
    const [finding, gate] = [findings.find(isNamed), gates.find(isNamed)];
    if (!finding && !gate) continue;
    const subject = gate ? change.subject(gate.path, gate.id) : subjectOf(finding!, change);
    const reason = await refusal(request, subject, change, authority);
    if (reason) refused.push({ id: request.id, author: request.author, reason });
    for (const item of reason ? [] : [finding, gate])
      if (item) item.waived = { by: request.author, reason: request.reason };
  }
  return refused;
}

/** A finding belongs to the owners of its file. One in a gate's own file belongs to the owners of the gate's targets. */
function subjectOf({ path, node, gate }: Finding, change: ChangeSet): OwnedFile {
  const definedHere = change.sides.flatMap(({ graph }) => graph.inFile(path))[0]?.id;
  const byFile = change.subject(path, definedHere);
  return byFile.components.length > 0 || !(node ?? gate) ? byFile : change.subject(path, node ?? gate);
}
