/**
 * Where the notes live under Apple's rules, or null elsewhere. In a `tab`, WebKit deletes a site's data after seven days
 * of browsing without using that site. An `app` on the Home Screen or in the Dock is spared, but has storage of its own,
 * which starts empty. Neither rule can be detected, so this goes by the engine, which all browsers on iOS share.
 */
export function appleStorage(): 'tab' | 'app' | null {
  const { userAgent, standalone } = navigator as Navigator & { standalone?: boolean };
  if (!userAgent.includes('AppleWebKit/') || /Chrom(e|ium)\//.test(userAgent)) return null;
  return standalone || matchMedia('(display-mode: standalone)').matches ? 'app' : 'tab';
}
