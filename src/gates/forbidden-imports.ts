import { isBuiltin } from 'node:module';
import * as z from 'zod';
import type { ResolvedImport } from '../code/imports/import.js';
import { listOf } from '../parsing/yaml.js';
import { quoted } from '../model/finding.js';
import { anyGlob } from '../model/globs.js';
import { settingsOf, type Check, type DescribedCheck } from './check.js';
import { importProblem, importsToJudge } from './imports.js';

const DATABASE_DRIVERS = {
  javascript:
    'pg pg-promise postgres mysql mysql2 mariadb mssql tedious oracledb sqlite sqlite3 better-sqlite3 bun:sqlite mongodb mongoose redis ioredis cassandra-driver neo4j-driver knex kysely sequelize typeorm drizzle-orm @prisma/client @mikro-orm @libsql/client @aws-sdk/client-dynamodb',
  python:
    'psycopg psycopg2 asyncpg pg8000 pymysql MySQLdb aiomysql aiosqlite pymongo motor pyodbc pymssql cx_Oracle sqlalchemy peewee cassandra django.db',
  go: 'database/sql github.com/lib/pq github.com/jackc/pgx github.com/go-sql-driver github.com/mattn/go-sqlite3 github.com/jmoiron/sqlx github.com/redis/go-redis github.com/go-redis go.mongodb.org/mongo-driver modernc.org/sqlite gorm.io',
  jvm: 'java.sql javax.sql javax.persistence jakarta.persistence org.postgresql com.mysql com.mongodb org.hibernate org.jooq org.jdbi org.springframework.jdbc org.jetbrains.exposed io.r2dbc io.lettuce',
  rust: 'sqlx diesel rusqlite tokio_postgres mysql_async sea_orm',
  dotnet:
    'Npgsql Dapper MySqlConnector MySql.Data MongoDB.Driver StackExchange.Redis System.Data.SqlClient Microsoft.Data Microsoft.EntityFrameworkCore',
  ruby: 'mongo sequel active_record trilogy tiny_tds',
};

const DB_FOLDER = /(?:^|\/)db(?:\/|$)/i;

/** `a.b.C`, `a::b` and `a/b` are one path to a glob. In JavaScript and Go a dot is part of a name. */
function spellings({ specifier, path }: ResolvedImport): string[] {
  const name = specifier.replace(/^node:/, '');
  if (/\.(?:[cm]?[jt]sx?|go|rb)$/i.test(path)) return [specifier, name, ...(isBuiltin(name) ? [`node:${name}`] : [])];
  const parts = name.split(/\.|::/);
  const separator = name.includes('::') ? '::' : '.';
  return [parts.join('/'), ...parts.map((_, index) => parts.slice(0, index + 1).join(separator))];
}

const isDriver = anyGlob(Object.values(DATABASE_DRIVERS).join(' ').split(' '));

const runNoDbDirect: Check = async (context) => {
  const reachesDatabase = (entry: ResolvedImport): boolean =>
    entry.targets.length > 0
      ? entry.targets.every((target) => DB_FOLDER.test(target.replace(/\/[^/]*\.[^/]*$/, '')))
      : spellings(entry).some(isDriver) || /^(?:[@~#]\/?)?db[/.]/.test(entry.specifier);
  const problems = (await importsToJudge(context))
    // The database layer itself has to.
    .filter((entry) => !DB_FOLDER.test(entry.path) && reachesDatabase(entry))
    .map((entry) => {
      const message = `The import of ${quoted(entry.specifier)} reaches the database directly.`;
      return importProblem(entry, message, 'Remove it, and go through the service that owns the data.');
    });
  return { problems };
};

const runForbiddenImports: Check = async (context) => {
  const { imports } = settingsOf(context, z.object({ imports: listOf(z.string().min(1)) }));
  const isForbidden = anyGlob(imports);
  const problems = (await importsToJudge(context))
    // The files of a forbidden folder may use each other.
    .filter((entry) => !(isForbidden(entry.path) && entry.targets.some(isForbidden)))
    .filter(
      (entry) =>
        entry.targets.some(isForbidden) || (!entry.specifier.startsWith('.') && spellings(entry).some(isForbidden)),
    )
    .map((entry) => importProblem(entry, `The import of ${quoted(entry.specifier)} is forbidden here.`, 'Remove it.'));
  return { problems };
};

export const noDbDirect: DescribedCheck = {
  failsWhen: 'Code outside a `db/` folder newly imports from one, or imports a database driver or ORM.',
  why: 'Data that is reached around its owner can no longer be changed safely.',
  run: runNoDbDirect,
};

export const forbiddenImports: DescribedCheck = {
  failsWhen: 'A new import matches one of the listed globs.',
  why: 'A package or folder that the team has left must not gain users.',
  run: runForbiddenImports,
};
