import type { Host, MirrorSetup, TaskName } from '../analysis/tasks.js';

export type ToAnalyst =
  | { type: 'task'; task: TaskName; input: unknown; place: MirrorSetup }
  | { type: 'answer'; id: number; value?: unknown; failed?: boolean };

export type FromAnalyst =
  | { type: 'question'; id: number; name: keyof Host; args: unknown[] }
  | { type: 'result'; value: unknown }
  | { type: 'failure'; expected: boolean; message: string; stack?: string };
