import { expose } from 'comlink';
import { Lookups } from './lookups';

expose(Lookups);
