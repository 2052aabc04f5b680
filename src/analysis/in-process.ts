import { reviewGroup, reviewPull } from './review.js';
import { branchChange, movedFrom, plans } from './specs.js';
import type { Analyst, Tasks } from './tasks.js';

const TASKS: Tasks = { review: reviewPull, reviewGroup, branchChange, movedFrom, plans };

/** Runs a task in this process. */
export const analyseInProcess: Analyst = (task, input, setup, host) =>
  TASKS[task](input as never, setup, host) as never;
