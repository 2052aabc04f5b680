// The build defines both. They are missing when the source runs directly, as in tests.
declare const BUILT_VERSION: string | undefined;
declare const BUILT_ID: string | undefined;

export const VERSION = typeof BUILT_VERSION === 'string' ? BUILT_VERSION : '0.0.0';

/** Changes with any change to the source. Cached parses are valid for one build only. */
export const BUILD_ID = typeof BUILT_ID === 'string' ? BUILT_ID : 'source';
