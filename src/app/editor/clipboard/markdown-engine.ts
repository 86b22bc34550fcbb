// Everything about Markdown and HTML that the editor uses, as one file to load.
export { writeHtml } from '../../core/html/write-html';
export { Definitions } from '../../core/markdown/definitions';
export { documentOf, normalisedSource, readInSteps } from '../../core/markdown/read-markdown';
export { writeMarkdown } from '../../core/markdown/write-markdown';
export { copyPicture, picturesIn } from './pictures';
