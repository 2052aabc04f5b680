import { unique } from '../model/collections.js';
import type { Finding } from '../model/report.js';
import { VERSION } from '../model/version.js';
import { urlPath } from './escape.js';

const SARIF_LEVELS = { block: 'error', warn: 'warning', info: 'note' };

// In a SARIF message, square brackets make a link and braces a placeholder.
const messageText = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

const ruleIdOf = ({ rule, gate }: Finding): string => (gate ? `${gate}/${rule}` : rule);

/** SARIF 2.1.0 with the findings that count. A waived one is there as suppressed. */
export function renderSarif({ findings }: { findings: Finding[] }): object {
  const counted = findings.filter((finding) => finding.introduced);
  const rules = unique(counted.map(ruleIdOf)).map((id) => ({ id, shortDescription: { text: id } }));
  const results = counted.map((finding) => ({
    ruleId: ruleIdOf(finding),
    level: SARIF_LEVELS[finding.level],
    message: { text: messageText(`${finding.message} ${finding.fix}`) },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: urlPath(finding.path) },
          region: { startLine: Math.max(1, finding.line) },
        },
      },
    ],
    partialFingerprints: { 'intentGate/v1': finding.fingerprint },
    suppressions: finding.waived && [{ kind: 'external', justification: finding.waived.reason }],
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Intent Gate', version: VERSION, rules } }, results }],
  };
}
