import { readFileSync } from 'node:fs';

export const PICTURE = readFileSync(new URL('../../public/icons/icon-192.png', import.meta.url));
