// Sends what the development server cannot answer to the `twinleaf serve` that `npm run dev` started.
// An asset would win over this, so the development build leaves `config.json` out.
const target = process.env['TWINLEAF_DEV_SERVER'];

export default {
  '/config.json': { target },
  '/signal/**': { target, ws: true },
  '/api/**': { target, ws: true },
};
