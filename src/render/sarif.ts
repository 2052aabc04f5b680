import { uniqueBy } from '../model/collections.js';
import type { Finding } from '../model/report.js';
import { VERSION } from '../model/version.js';
import { urlPath } from './escape.js';
import { explain, helpText } from './explain.js';

const SARIF_LEVELS = { block: 'error', warn: 'warning', info: 'note' };

// In a SARIF message, square brackets make a link and braces a placeholder.
const messageText = (text: string): string => text.replace(/[\\[\]]/g, '\\$&').replace(/[{}]/g, '$&$&');

const ruleIdOf = ({ rule, gate }: Finding): string => (gate ? `${gate}/${rule}` : rule);

async function descriptorOf(finding: Finding): Promise<object> {
  const id = ruleIdOf(finding);
  const explanation = await explain(finding.rule);
  if (!explanation) return { id, shortDescription: { text: id } };
  return {
    id,
    shortDescription: { text: messageText(explanation.checks) },
    fullDescription: { text: messageText(`${explanation.checks} ${explanation.why}`) },
    help: { text: messageText(helpText(explanation)), markdown: helpText(explanation) },
    defaultConfiguration: { level: SARIF_LEVELS[explanation.level] },
  };
}

/** SARIF 2.1.0 with the findings that count. A waived one is there as suppressed. */
export async function renderSarif({ findings }: { findings: Finding[] }): Promise<object> {
  const counted = findings.filter((finding) => finding.introduced);
  const rules = await Promise.all(uniqueBy(counted, ruleIdOf).map(descriptorOf));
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
