import { defineConfig } from '@playwright/test';
import { suite } from '../../playwright.config';

export default defineConfig(suite('interop'), { testDir: '.' });
