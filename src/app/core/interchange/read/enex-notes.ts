import { SaxesParser } from 'saxes';
import type { InputFile } from '../bundle/bundle';
import { decodeText, markedEncoding } from '../files/decode-text';
import { bytesOf } from '../files/input';

export interface XmlElement {
  readonly name: string;
  readonly children: XmlElement[];
  text: string;
}

/** A larger file is read as a stream, in Unicode, so that it need not fit in one string. */
const WHOLE_BYTES = 50e6;
const MAX_DEPTH = 20;

export function childText(element: XmlElement | undefined, name: string): string {
  return element?.children.find((child) => child.name === name)?.text.trim() ?? '';
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}

async function* textsOf(file: InputFile): AsyncGenerator<string> {
  if (file.size <= WHOLE_BYTES) return yield decodeText(await bytesOf(file)).text.trimStart();
  const blob = await file.open();
  const part = async (start: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(start, start + 4e6).arrayBuffer());
  const decoder = new TextDecoder(markedEncoding(await part(0)) ?? 'utf-8');
  for (let start = 0; start < blob.size; start += 4e6)
    yield decoder.decode(await part(start), { stream: true });
}

/** The notes of an export, one by one. The parser fetches no DTD and expands no entity that the file declares. */
export async function* notesIn(file: InputFile): AsyncGenerator<XmlElement> {
  const parser = new SaxesParser();
  const [open, done]: [XmlElement[], XmlElement[]] = [[], []];
  const append = (text: string): void => void (open.length > 2 && ((open.at(-1) as XmlElement).text += text));
  parser.on('opentag', ({ name }) => {
    if (!open.length && name !== 'en-export') throw new Error(`its root is <${name}>, not <en-export>`);
    if (open.length > MAX_DEPTH) throw new Error('its elements are nested too deeply');
    const element = { name, children: [], text: '' };
    if (open.length > 1) open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => {
    const element = open.pop();
    if (open.length === 1 && element?.name === 'note') done.push(element);
  });
  parser.on('text', append);
  parser.on('cdata', append);
  parser.on('error', (error) => {
    // Evernote writes control characters that XML forbids, and they harm nothing.
    if (!/disallowed character/.test(error.message)) throw error;
  });
  try {
    for await (const text of textsOf(file)) {
      parser.write(text);
      yield* done.splice(0);
    }
    parser.close();
  } catch (error) {
    const cause = (error as Error).message.replace(/^(\d+):\d+: /, 'line $1: ').replace(/\.$/, '');
    // The last of these may be the one that the fault closed.
    yield* done.splice(0, done.length - Number(open.length === 1 && /close tag/.test(cause)));
    throw new Error(`It is cut short, or is not a well-formed Evernote export (${cause}).`, { cause: error });
  }
}
