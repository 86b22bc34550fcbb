// Sends what the development server cannot answer to the `twinleaf serve` that `npm run dev` started.
const target = process.env['TWINLEAF_DEV_SERVER'];

export default {
  '/config.json': { target },
  '/signal/**': { target, ws: true },
  '/api/**': { target, ws: true },
};
