import { expect } from '@playwright/test';

/** A person on a canvas. Points are `[x, y]` or `[x, y, pressure]`, from the corner of the canvas. */
export class Artist {
  constructor(
    public person,
    private input,
  ) {}

  static async for(person) {
    return new Artist(person, await person.page.context().newCDPSession(person.page));
  }

  get canvas() {
    return this.person.role('region', 'Canvas');
  }

  get boxes() {
    return this.person.field('Text box');
  }

  async onScreen(points) {
    const corner = await this.canvas.boundingBox();
    return points.map(([x, y, force = 0.5]) => ({ x: corner.x + x, y: corner.y + y, force }));
  }

  async drag(points, { pointerType = 'pen', press = true, release = true } = {}) {
    const path = await this.onScreen(points);
    const send = (type, point) =>
      this.input.send('Input.dispatchMouseEvent', {
        type,
        ...point,
        pointerType,
        button: 'left',
        buttons: Number(type !== 'mouseReleased'),
        clickCount: 1,
      });
    if (press) await send('mousePressed', path[0]);
    for (const point of path.slice(1)) await send('mouseMoved', point);
    if (release) await send('mouseReleased', path.at(-1));
  }

  /** Each path is one finger's, and all have the same number of points. */
  async touch(paths, last = 'touchEnd') {
    const fingers = await Promise.all(paths.map((path) => this.onScreen(path)));
    for (const step of fingers[0].keys()) {
      const touchPoints = fingers.map((path, id) => ({ ...path[step], id }));
      await this.input.send('Input.dispatchTouchEvent', {
        type: step ? 'touchMove' : 'touchStart',
        touchPoints,
      });
    }
    await this.input.send('Input.dispatchTouchEvent', { type: last, touchPoints: [] });
  }

  async writeAt(x, y, text) {
    await this.person.button('Text').click();
    await this.canvas.click({ position: { x, y } });
    await expect(this.boxes.and(this.person.page.locator(':focus'))).toBeVisible();
    await this.person.type(text);
  }

  /** How many pixels of ink a 40-pixel upright line through each point crosses. */
  thickness = (points, layer = 'ink') =>
    this.canvas.locator(`canvas.${layer}`).evaluate(
      (canvas, points) =>
        points.map(([x, y]) => {
          const [own, corner] = [canvas, canvas.closest('[role=region]')].map((each) =>
            each.getBoundingClientRect(),
          );
          const { data } = canvas
            .getContext('2d')
            .getImageData(x + corner.x - own.x, y + corner.y - own.y - 20, 1, 40);
          return data.filter((value, index) => index % 4 === 3 && value > 60).length;
        }),
      points,
    );

  /** `expected` has a `#` for each point with ink, and a `.` for each without. */
  seesInk = (points, expected, layer) =>
    expect
      .poll(async () => (await this.thickness(points, layer)).map((count) => (count ? '#' : '.')).join(''))
      .toBe(expected);
}

/** A level line whose pressure rises along it. */
export const ramp = (y, from = 100, to = 400) =>
  Array.from({ length: 16 }, (_, step) => [from + ((to - from) * step) / 15, y, 0.1 + step * 0.06]);
