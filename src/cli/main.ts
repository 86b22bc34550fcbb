import { UsageError } from './usage-error';

const HELP = `Usage: twinleaf COMMAND [--help]

  serve    serve the app, its signalling and accounts
  invite   print a code with which one person can sign up
  backup   copy a server’s data to a new folder
  convert  convert notes to Markdown, HTML or Twinleaf’s JSON`;

const COMMANDS = new Map<string, (args: string[]) => Promise<void>>([
  ['serve', async (args) => (await import('./serve')).serve(args)],
  ['invite', async (args) => (await import('./administer')).invite(args)],
  ['backup', async (args) => (await import('./administer')).backup(args)],
  ['convert', async (args) => (await import('./convert')).convert(args)],
]);

async function run([name = '--help', ...args]: string[]): Promise<void> {
  if (['--help', '-h', 'help'].includes(name)) return console.log(HELP);
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`There is no command “${name}”.\n\n${HELP}`);
  await command(args);
}

run(process.argv.slice(2)).catch((error: NodeJS.ErrnoException) => {
  console.error(`twinleaf: ${error.message}`);
  process.exit(error instanceof UsageError || error.code?.startsWith('ERR_PARSE_ARGS') ? 2 : 1);
});
