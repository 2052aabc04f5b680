import { resolve } from 'node:path';
import type { Command } from 'commander';
import { printNote } from '../output.js';

const HELP = `
It reads its settings from the environment, and from a .env file in this folder:
  APP_ID, PRIVATE_KEY, WEBHOOK_SECRET   required; --register creates them
  HOST, PORT                            default: every interface, 3000
  GITHUB_API_URL                        for Enterprise Server: https://HOST/api/v3
  REDIS_URL                             to share the queue between machines
  INTENT_CACHE_DIR                      where fetched code and parses are kept

Examples:
  $ intent serve --register https://intent.example.com --org acme
  $ intent serve`;

async function createApp(publicUrl: string, org: string | undefined): Promise<void> {
  const { startRegistration } = await import('../../app/register.js');
  const { apiUrlOf } = await import('../../app/settings.js');
  const place = { apiUrl: apiUrlOf(process.env), port: Number(process.env.PORT || 3000), envFile: resolve('.env') };
  const { url, done } = await startRegistration({ publicUrl, org, ...place });
  printNote(`Open ${url} in a browser.`);
  printNote(`The App's keys are in .env. Install it at ${await done}, and start it with \`intent serve\`.`);
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('Run the GitHub App.')
    .option('--register <url>', 'create the App on GitHub, with webhooks sent to this address, and write .env')
    .option('--org <name>', 'with --register: the organisation that owns the App (default: you)')
    .addHelpText('after', HELP)
    .action(async (options: { register?: string; org?: string }) => {
      if (options.register !== undefined) return createApp(options.register, options.org);
      const { serve } = await import('../../app/serve.js');
      await serve();
    });
}
