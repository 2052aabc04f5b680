import { WORKFLOW_PATH, workflowText } from '../render/workflow.js';
import type { Intent } from '../graph/intent.js';
import { CONFIG_PATH } from '../model/config.js';
import { builtInTemplate, ownTemplatePath, TEMPLATE_FOLDER } from './templates.js';
import type { NewFile } from './write.js';

export { WORKFLOW_PATH, workflowText };
export const ACTION_PLACEHOLDER = 'OWNER/intent-gate@v0';

const CONFIG = `version: "1.0"

# \`report\` says what would block, and passes. It is for a trial.
mode: enforce

# Globs of files that hold no specs, and of code that needs none.
ignore: []
exempt: []

# The level of a rule: block, warn, info or off. For example, \`code-without-spec: block\`.
rules: {}
`;

/** The config, the templates and the workflow. A config under another spelling counts as being there. */
export function initFiles({ configFile, snapshot }: Intent, options: { action: string; branch: string }): NewFile[] {
  // Ours would hide the templates that the repository already has.
  const kinds = (['spec', 'adr', 'risk', 'rollout'] as const).filter(
    (kind) => !ownTemplatePath(snapshot, kind)?.startsWith('templates/'),
  );
  return [
    { path: configFile.exists ? configFile.path : CONFIG_PATH, content: CONFIG },
    ...kinds.map((kind) => ({ path: `${TEMPLATE_FOLDER}/${kind}.md`, content: builtInTemplate(kind) })),
    { path: WORKFLOW_PATH, content: workflowText(options.action, options.branch) },
  ];
}
