import { FetchFailure } from '../../git/fetch.js';
import { CannotJudge, messageOf, UnreadableFile } from '../../model/errors.js';
import { sourceStack } from '../../render/stack.js';

/** GitHub said no, or gave no usable answer. Unlike Octokit's errors it holds no request, and so no token. */
export class GitHubError extends CannotJudge {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** GitHub asks us to come back later. */
export class RateLimited extends CannotJudge {
  constructor(readonly waitMs: number) {
    super(`GitHub's rate limit is used up. Try again in ${Math.ceil(waitMs / 60_000)} min.`);
  }
}

export const hasStatus = (error: unknown, ...statuses: number[]): error is GitHubError =>
  error instanceof GitHubError && statuses.includes(error.status);

/** After such a failure a write may or may not have happened. */
export const isUnclear = (error: unknown): boolean => error instanceof GitHubError && error.status >= 500;

export const mayPass = (error: unknown): boolean => isUnclear(error) || error instanceof FetchFailure;

/** For `catch`: these answers mean that there is nothing, and any other failure stays one. */
export function nothingOn(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (!hasStatus(error, ...statuses)) throw error;
    return undefined;
  };
}

const withoutTokens = (text: string): string => text.replace(/\b(?:gh[pousr]|github_pat)_[\w.-]+/g, '[token]');

export const isExpected = (error: unknown): boolean => error instanceof CannotJudge || error instanceof UnreadableFile;

/** What users are told. The text of an unexpected error may quote anything, so it goes to the log alone. */
export function reasonForUsers(error: unknown): string {
  return isExpected(error)
    ? withoutTokens(messageOf(error))
    : 'Intent Gate met an internal error. Its log has the details.';
}

export const detailForLog = (error: unknown): string =>
  withoutTokens(error instanceof Error && !(error instanceof CannotJudge) ? sourceStack(error) : messageOf(error));
