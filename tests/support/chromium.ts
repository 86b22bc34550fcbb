import flags from '../../scripts/chromium-flags.json' with { type: 'json' };

export const launchOptions = (variable) => ({
  executablePath: process.env[variable] ?? process.env.CHROME_BIN,
  args: [...flags, '--disable-gpu'],
});

/** For `test.use`, where the headless shell lacks what is tested. */
export const WHOLE_BROWSER = { launchOptions: launchOptions('CHROME_BIN') };
