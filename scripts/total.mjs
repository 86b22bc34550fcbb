import { finish } from './steps/suites.mjs';

finish(process.argv.slice(2));
