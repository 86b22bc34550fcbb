import { countsOf, finish } from './steps/suites.mjs';

finish(...process.argv.slice(2).map(countsOf));
