// Pans and zooms a picture, which stays fitted to its frame until the user moves it.

import { margin, readableScale } from "../messages";

/** The scale at which a small graph stops growing to fill the frame. */
const largestFit = 1.6;
/** How far the pointer may slip, in pixels, in what is still a click. */
const slip = 4;

export class Viewport {
  private picture: SVGSVGElement | undefined;
  private size = { width: 1, height: 1 };
  private centre = { x: 0, y: 0 };
  private scale = 1;
  private fitted = true;
  private pressed = { x: 0, y: 0 };

  constructor(private readonly frame: HTMLElement) {
    new ResizeObserver(() => {
      this.apply();
    }).observe(frame);
    frame.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        const box = frame.getBoundingClientRect();
        this.zoom(Math.exp(-event.deltaY / 400), event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2);
      },
      { passive: false },
    );
    frame.addEventListener("pointermove", (event) => {
      this.drag(event);
    });
    frame.addEventListener("pointerdown", (event) => {
      this.pressed = { x: event.clientX, y: event.clientY };
    });
  }

  show(picture: SVGSVGElement | undefined): void {
    this.picture = picture;
    this.frame.replaceChildren(...(picture ? [picture] : []));
    if (picture) this.size = { width: picture.viewBox.baseVal.width, height: picture.viewBox.baseVal.height };
    this.apply();
  }

  fit(): void {
    this.fitted = true;
    this.apply();
  }

  /** Fits a new picture or, if its labels could not be read so, shows as much as can be around a part. */
  open(start: Element | null): void {
    this.fit();
    if (this.scale >= readableScale) return;
    const part = start ?? this.picture?.querySelector(".node");
    if (part) this.visit(part, readableScale);
    const within = (centre: number, size: number, frame: number): number => {
      const half = (frame / 2 - margin) / readableScale;
      return size <= 2 * half ? size / 2 : Math.min(size - half, Math.max(half, centre));
    };
    this.centre = { x: within(this.centre.x, this.size.width, this.frame.clientWidth), y: within(this.centre.y, this.size.height, this.frame.clientHeight) };
    this.apply();
  }

  /** Visits a part, unless it can be read where it is. */
  bringIntoView(part: Element): void {
    const [box, frame] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const inside = box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
    if (!inside || this.scale < readableScale) this.visit(part);
  }

  /** Zooms around a point, given in pixels from the frame's centre. */
  zoom(factor: number, x = 0, y = 0): void {
    const scale = Math.min(8, Math.max(0.02, this.scale * factor));
    this.move(x / this.scale - x / scale, y / this.scale - y / scale, scale);
  }

  /** Brings a part of the picture to the centre, large enough to read. */
  private visit(part: Element, leastScale = 1): void {
    const [box, frame] = [part.getBoundingClientRect(), this.frame.getBoundingClientRect()];
    const x = box.x + box.width / 2 - frame.x - frame.width / 2;
    const y = box.y + box.height / 2 - frame.y - frame.height / 2;
    this.move(x / this.scale, y / this.scale, Math.max(this.scale, leastScale));
  }

  private drag(event: PointerEvent): void {
    const [x, y] = [this.pressed.x - event.clientX, this.pressed.y - event.clientY];
    if (event.buttons !== 1 || (!this.frame.hasPointerCapture(event.pointerId) && Math.hypot(x, y) < slip)) return;
    this.frame.setPointerCapture(event.pointerId); // which also keeps the release from clicking a node
    this.pressed = { x: event.clientX, y: event.clientY };
    this.move(x / this.scale, y / this.scale, this.scale);
  }

  private move(x: number, y: number, scale: number): void {
    this.centre = { x: this.centre.x + x, y: this.centre.y + y };
    this.scale = scale;
    this.fitted = false;
    this.apply();
  }

  private apply(): void {
    const { clientWidth, clientHeight } = this.frame;
    if (Math.min(clientWidth, clientHeight) <= 2 * margin) return;
    if (this.fitted) {
      this.scale = Math.min(largestFit, (clientWidth - 2 * margin) / this.size.width, (clientHeight - 2 * margin) / this.size.height);
      this.centre = { x: this.size.width / 2, y: this.size.height / 2 };
    }
    const [width, height] = [clientWidth / this.scale, clientHeight / this.scale];
    this.picture?.setAttribute("viewBox", `${this.centre.x - width / 2} ${this.centre.y - height / 2} ${width} ${height}`);
  }
}
