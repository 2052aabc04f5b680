// The kinds of file that need no spec.
import { isSourceFile } from './languages.js';

const TEST_FOLDER = /(?:^|\/)(?:tests?|__tests__|__mocks__|__snapshots__|e2e|fixtures|testdata|[\w.]+\.Tests?)\//i;
const TEST_NAME =
  /(?:^|\/)(?:test_[^/]*\.py|conftest\.py)$|[._-](?:test|spec)s?\.\w+$|(?:\wTests?|[a-z\d]IT)\.(?:java|kt|cs)$|\.(?:feature|snap)$/;
const DOC_NAME =
  /\.(?:md|mdx|markdown|rst|adoc)$|(?:^|\/)(?:README|LICEN[CS]E|NOTICE|CHANGELOG|AUTHORS|CODEOWNERS)(?:\.txt)?$/i;
const DOC_FOLDER = /(?:^|\/)docs?\//i;
const LOCK_FILE =
  /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|packages\.lock\.json|go(?:\.work)?\.sum|[^/]+\.lock(?:b|file)?)$/;
const THIRD_PARTY = /(?:^|\/)node_modules\/|^vendor\//;
const MANIFEST =
  /(?:^|\/)(?:package\.json|composer\.json|go\.mod|Cargo\.toml|pyproject\.toml|Pipfile|setup\.cfg|requirements[^/]*\.txt|pom\.xml|build\.gradle(?:\.kts)?|[^/]*\.versions\.toml|Gemfile|[^/]+\.gemspec|[^/]+\.csproj|Directory\.Packages\.props|Chart\.yaml)$/;

export const isTestFile = (path: string): boolean => TEST_FOLDER.test(path) || TEST_NAME.test(path);

/** A folder called `docs` deep in a service may well hold code. */
export const isDocFile = (path: string): boolean =>
  DOC_NAME.test(path) || /^docs?\//i.test(path) || (DOC_FOLDER.test(path) && !isSourceFile(path));

export const isLockFile = (path: string): boolean => LOCK_FILE.test(path);

export const isThirdParty = (path: string): boolean => THIRD_PARTY.test(path);

export const isManifest = (path: string): boolean => MANIFEST.test(path);

export const needsNoSpec = (path: string): boolean =>
  isDocFile(path) || isTestFile(path) || isLockFile(path) || THIRD_PARTY.test(path);
