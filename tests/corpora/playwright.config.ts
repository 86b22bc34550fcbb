import { defineConfig } from '@playwright/test';
import { suite } from '../../playwright.config';

export default defineConfig(suite('corpora'), { testDir: '.', timeout: 300_000 });
