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
  if (!explanation) {
    // Code scanning requires all three.
    const text = messageText(`A finding of the rule ${id}.`);
    const help = { text: "Each result's message says what is wrong, and what to do." };
    return { id, shortDescription: { text: id }, fullDescription: { text }, help };
  }
  return {
    id,
    shortDescription: { text: messageText(explanation.checks) },
    fullDescription: { text: messageText(`${explanation.checks} ${explanation.why}`) },
    help: { text: messageText(helpText(explanation)), markdown: helpText(explanation) },
    defaultConfiguration: { level: SARIF_LEVELS[explanation.level] },
  };
}

/** SARIF 2.1.0 with the findings that count. A waived one is left out, for code scanning ignores `suppressions`. */
export async function renderSarif({ findings }: { findings: Finding[] }): Promise<object> {
  const counted = findings.filter((finding) => finding.introduced && !finding.waived);
  const rules = await Promise.all(uniqueBy(counted, ruleIdOf).map(descriptorOf));
  const occurrences = new Map<string, number>();
  // The only fingerprint that code scanning reads. Its second part tells equal ones apart.
  const lineHash = ({ fingerprint }: Finding) => {
    occurrences.set(fingerprint, (occurrences.get(fingerprint) ?? 0) + 1);
    return `${fingerprint}:${occurrences.get(fingerprint)}`;
  };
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
    partialFingerprints: { 'intentGate/v1': finding.fingerprint, primaryLocationLineHash: lineHash(finding) },
  }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver: { name: 'Intent Gate', version: VERSION, rules } }, results }],
  };
}
