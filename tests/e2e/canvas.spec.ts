import { degrees, PDFDocument } from '@cantoo/pdf-lib';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Artist, ramp } from '../support/artist';
import { expectAccessible } from '../support/axe';
import { PICTURE } from '../support/files';
import { openFiles } from '../support/mishaps';
import { expect, test } from '../support/test';

async function newCanvas(person, title = 'Sheet') {
  await person.button('New canvas').click();
  await expect(person.role('region', 'Canvas')).toBeVisible();
  await person.field('Page title').fill(title);
  return Artist.for(person);
}

async function withPeer(writer, visit) {
  const own = await newCanvas(writer);
  const peer = await visit();
  await peer.join(writer);
  await peer.openPage('Sheet');
  return [own, await Artist.for(peer)];
}

const mouse = { pointerType: 'mouse' };

test('draw, erase, lasso, undo and reload with a pen, and the same on a peer @journey', async ({
  writer,
  visit,
}) => {
  const [own, other] = await withPeer(writer, visit);
  const probes = [
    [150, 100],
    [250, 100],
    [150, 200],
    [150, 300],
    [150, 400],
  ];
  const both = (expected) => Promise.all([own, other].map((artist) => artist.seesInk(probes, expected)));
  await writer.button('Pen').click();
  await writer.button('Broad').click();
  await own.drag(ramp(100), { release: false });
  await other.seesInk(probes, '##...', 'live');
  await other.seesInk(probes, '.....');
  await own.drag([[400, 100]], { press: false });
  await own.drag(ramp(200));
  await own.drag(ramp(300));
  await both('####.');
  const [light, heavy] = await other.thickness([
    [140, 100],
    [370, 100],
  ]);
  expect(heavy).toBeGreaterThan(1.8 * light);

  await writer.button('Eraser').click();
  await own.drag([
    [380, 170],
    [380, 230],
  ]);
  await writer.button('Only what it touches').click();
  await own.drag([
    [250, 60],
    [250, 140],
  ]);
  await both('#..#.');

  await writer.button('Lasso').click();
  await own.drag([
    [60, 260],
    [450, 260],
    [450, 340],
    [60, 340],
  ]);
  await own.drag([
    [250, 300],
    [250, 350],
    [250, 400],
  ]);
  await both('#...#');
  await writer.press('Control+z');
  await both('#..#.');
  await writer.press('Control+z');
  await both('##.#.');
  await writer.saved();
  await writer.page.reload();
  await both('##.#.');
});

test('a finger draws until a pen has, and then pans; a cancelled stroke and the eraser end work', async ({
  visit,
}) => {
  const writer = await visit({ hasTouch: true });
  await writer.createNotebook();
  const artist = await newCanvas(writer);
  const probes = [
    [150, 100],
    [150, 200],
    [150, 300],
  ];
  await writer.button('Pen').click();
  await artist.touch([ramp(100)], 'touchCancel');
  await artist.seesInk(probes, '#..');
  await artist.drag(ramp(200));
  await artist.touch([ramp(300, 100, 400).concat(ramp(300, 400, 100))]);
  await artist.seesInk(probes, '##.');

  // The debugging protocol has no button for the eraser end.
  const [{ x: clientX, y: clientY }] = await artist.onScreen([[200, 200]]);
  for (const type of ['pointerdown', 'pointerup']) {
    await artist.canvas.dispatchEvent(type, {
      pointerType: 'pen',
      pointerId: 9,
      button: 5,
      buttons: 32,
      clientX,
      clientY,
    });
  }
  await artist.seesInk(probes, '#..');
  // For 400 ms after the pen, a touch is taken for the palm.
  await sleep(450);
  await artist.touch([
    [
      [600, 300],
      [600, 400],
      [600, 500],
    ],
  ]);
  await artist.seesInk(probes, '..#');
  await artist.touch([
    [
      [500, 300],
      [450, 300],
    ],
    [
      [600, 300],
      [650, 300],
    ],
  ]);
  await expect(writer.button('200%')).toBeVisible();
  await writer.saved();
  await writer.page.reload();
  await expect(writer.button('200%')).toBeVisible();
});

test('boxes are written, abandoned, snapped, resized, copied to another page and undone with the ink', async ({
  writer,
}) => {
  const artist = await newCanvas(writer);
  await artist.writeAt(500, 500, '');
  await artist.writeAt(110, 119, '# First');
  await writer.button('Markdown').click();
  await writer.reads('# First\n');
  await writer.button('Markdown').click();
  await artist.writeAt(310, 319, 'second');
  await expect(artist.boxes).toHaveCount(2);
  await expectAccessible(writer);
  const frame = (text) => artist.boxes.filter({ hasText: text }).boundingBox();

  await artist.drag(
    [
      [400, 295],
      [300, 295],
      [204, 245],
    ],
    mouse,
  );
  await expect.poll(async () => (await frame('second')).x).toBe((await frame('First')).x);
  const { width, height } = await frame('second');
  await artist.drag(
    [
      [460, 250 + height / 2 + 6],
      [400, 260],
      [360, 260],
    ],
    mouse,
  );
  await expect.poll(async () => (await frame('second')).width).toBe(width - 100);
  await writer.press('Shift+ArrowRight');
  await expect.poll(async () => (await frame('second')).x).toBe((await frame('First')).x + 10);

  await writer.button('Shapes').click();
  await writer.button('Rectangle').click();
  await artist.drag(
    [
      [600, 100],
      [650, 150],
      [700, 200],
    ],
    mouse,
  );
  await artist.seesInk(
    [
      [650, 100],
      [650, 150],
    ],
    '#.',
  );
  await writer.press('Control+a', 'Control+c', 'Delete');
  await expect(artist.boxes).toHaveCount(0);
  await writer.press('Control+z', 'Control+z');
  await expect(artist.boxes).toHaveCount(2);
  await artist.seesInk([[650, 100]], '.');

  await newCanvas(writer, 'Other');
  await artist.canvas.focus();
  await writer.press('Control+v');
  await expect(artist.boxes).toHaveCount(2);
  await artist.seesInk([[670, 120]], '#');
  await artist.canvas.hover();
  await writer.page.mouse.wheel(0, 3000);
  await expect(artist.boxes).toHaveCount(0);
  await writer.press('f');
  await expect(artist.boxes).toHaveCount(2);
});

test('a box is moved and deleted by one while the other types in it', async ({ writer, visit }) => {
  const [own, other] = await withPeer(writer, visit);
  await own.writeAt(110, 119, 'shared');
  await other.boxes.click();
  await other.person.press('End');
  await Promise.all([
    other.person.type(' and more'),
    own.drag(
      [
        [200, 95],
        [250, 150],
        [300, 195],
      ],
      mouse,
    ),
  ]);
  await expect(own.boxes).toHaveText('shared and more');
  await expect.poll(() => other.boxes.boundingBox()).toEqual(await own.boxes.boundingBox());

  await other.person.workOffline(true);
  await own.canvas.press('Delete');
  await expect(own.boxes).toHaveCount(0);
  await other.boxes.click();
  await other.person.type('unaware');
  await other.person.workOffline(false);
  await expect(own.boxes).toHaveText('unaware');
});

async function samplePdf(password) {
  const pdf = await PDFDocument.create();
  for (let number = 1; number <= 6; number++) {
    const page = pdf.addPage([300, 400]);
    page.drawText(`Original ${number}`, { x: 30, y: 350 });
    if (number === 2) page.setRotation(degrees(90));
  }
  if (password) pdf.encrypt({ userPassword: password, ownerPassword: password });
  return Buffer.from(await pdf.save()).toString('base64');
}

async function exported(person, format) {
  await person.button('Page tools').click();
  const [download] = await Promise.all([
    person.page.waitForEvent('download'),
    person.role('menuitem', `Export as ${format}`).click(),
  ]);
  return readFile(await download.path());
}

test('a PDF is laid out, written on and beside, and exported with its text', async ({ writer }) => {
  const artist = await newCanvas(writer);
  await artist.canvas.focus();
  for (const [content, message] of [
    [await samplePdf('secret'), 'protected by a password'],
    [btoa('%PDF-1.7 and no more'), 'is damaged'],
  ]) {
    await writer.paste({}, { 'bad.pdf': content });
    await expect(writer.page.getByText(message)).toBeVisible();
  }
  await writer.paste({}, { 'worse.pdf': btoa('no PDF'), 'paper.pdf': await samplePdf() });
  await expect(writer.role('img', 'paper.pdf, page 1').locator('canvas')).toBeVisible();
  await expect(writer.role('img', 'paper.pdf, page 6')).toHaveCount(0);
  await artist.writeAt(600, 200, 'beside <it>');
  await writer.button('Pen').click();
  await artist.drag(ramp(300, 150, 400));
  await artist.canvas.hover({ position: { x: 600, y: 300 } });
  await writer.paste({}, { 'leaf.png': PICTURE.toString('base64') });
  await expect(writer.role('img', 'leaf')).toBeVisible();

  const { getDocument, OPS } = await import('pdfjs-dist/legacy/build/pdf.mjs');
  const pdf = await getDocument({ data: new Uint8Array(await exported(writer, 'PDF')), verbosity: 0 })
    .promise;
  const pages = await Promise.all([1, 2, 3, 4, 5, 6].map((number) => pdf.getPage(number)));
  const texts = await Promise.all(pages.map(async (page) => (await page.getTextContent()).items[0].str));
  expect([pdf.numPages, texts[0], texts[5]]).toEqual([6, 'Original 1', 'Original 6']);
  expect([pages[0].view[2] > 500, pages[2].view]).toEqual([true, [0, 0, 300, 400]]);
  expect((await pages[0].getOperatorList()).fnArray).toEqual(
    expect.arrayContaining([OPS.paintImageXObject, OPS.constructPath]),
  );
  expect(String(await exported(writer, 'SVG'))).toMatch(/^<svg[^]*beside &#60;it&#62;[^]*<path/);
  expect((await exported(writer, 'PNG')).toString('latin1', 1, 4)).toBe('PNG');

  await openFiles(writer);
  await writer.button('Delete paper.pdf').click();
  await writer.button('Delete forever').click();
  await expect(writer.button('Delete paper.pdf')).toHaveCount(0);
  await writer.page.goBack();
  await expect(writer.role('img', 'paper.pdf, page 1')).toHaveText('paper.pdf has been deleted');
  expect((await PDFDocument.load(await exported(writer, 'PDF'))).getPageCount()).toBe(6);
  expect(String(await exported(writer, 'SVG'))).toContain('<path');
});
