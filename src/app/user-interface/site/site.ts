/** Where the app is installed. It ends with a slash, and may be a sub-path of its host. */
export const SITE = new URL('.', document.baseURI).href;
