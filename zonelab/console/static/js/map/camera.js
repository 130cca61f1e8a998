// From degrees to kilometres on a plane, and from there to pixels; with panning and zooming.

const KM_PER_DEGREE = 111.195;
const MARGIN = { top: 34, bottom: 34, side: 12 };
const ROOM_FOR_ALL = 170; // pixels between neighbouring sites, from which there is room for every label
const ROOM_FOR_NAMES = 85;
const FEW_SITES = 12; // so few are always named
const BEYOND = 120;
const CLICK_SLACK = 4;

const wrapped = (degrees) => ((degrees + 540) % 360) - 180;

export class Camera {
  scale = 1; // pixels to the kilometre
  x = 0;
  y = 0;
  width = 0;
  height = 0;

  constructor(sites) {
    const placed = sites.filter((site) => site.position);
    const latitude = placed.reduce((sum, site) => sum + site.position[0], 0) / (placed.length || 1);
    this.origin = [latitude, placed[0]?.position[1] ?? 0];
    this.squeeze = Math.max(0.01, Math.cos((latitude * Math.PI) / 180));
    this.places = new Map(placed.map((site) => [site.name, this.km(site.position)]));
    this.#lineUp(sites.filter((site) => !site.position), placed);
    const edges = (axis, side) => sites.map((site) => this.places.get(site.name)[axis] + side * site.range_km);
    const nearest = (site) => {
      const [x, y] = this.places.get(site.name);
      return Math.min(2 * site.range_km, ...[...this.places.values()].map((other) => Math.hypot(other[0] - x, other[1] - y) || Infinity));
    };
    this.spacing = sites.map(nearest).sort((a, b) => a - b)[sites.length >> 1];
    this.bounds = [0, 1].map((axis) => [Math.min(...edges(axis, -1)), Math.max(...edges(axis, 1))]);
  }

  /** Sites with no position stand in rows below the rest. */
  #lineUp(sites, placed) {
    const step = 2.1 * Math.max(...sites.map((site) => site.range_km));
    const top = Math.max(0, ...placed.map((site) => this.places.get(site.name)[1] + site.range_km + step / 2));
    const columns = Math.ceil(Math.sqrt(2 * sites.length));
    sites.forEach((site, n) => this.places.set(site.name, [(n % columns) * step, top + Math.floor(n / columns) * step]));
  }

  get detail() {
    const room = this.spacing * this.scale;
    if (room >= ROOM_FOR_ALL) return "close";
    return room >= ROOM_FOR_NAMES || this.places.size <= FEW_SITES ? "named" : "far";
  }

  get close() {
    return this.detail === "close";
  }

  km([latitude, longitude]) {
    return [wrapped(longitude - this.origin[1]) * KM_PER_DEGREE * this.squeeze, (this.origin[0] - latitude) * KM_PER_DEGREE];
  }

  pixel([x, y]) {
    return [Math.round(this.x + x * this.scale), Math.round(this.y + y * this.scale)];
  }

  /** Whether a place is in sight, or near enough for its labels to be. */
  sees(km) {
    const [x, y] = this.pixel(km);
    return x > -BEYOND && y > -BEYOND && x < this.width + BEYOND && y < this.height + BEYOND;
  }

  degrees([x, y]) {
    const latitude = this.origin[0] - (y - this.y) / this.scale / KM_PER_DEGREE;
    const longitude = this.origin[1] + (x - this.x) / this.scale / KM_PER_DEGREE / this.squeeze;
    return [Math.max(-90, Math.min(90, latitude)), wrapped(longitude % 360)];
  }

  fit() {
    const [[left, right], [top, bottom]] = this.bounds;
    const room = [this.width - 2 * MARGIN.side, this.height - MARGIN.top - MARGIN.bottom];
    const [across, down] = [room[0] / (right - left), room[1] / (bottom - top)];
    // In a low window, labels matter more than the top and bottom edges of coverage.
    const ys = [...this.places.values()].map((place) => place[1]);
    const labelled = (ROOM_FOR_ALL + 1) / this.spacing;
    const crops = labelled <= across && labelled * (Math.max(...ys) - Math.min(...ys)) + ROOM_FOR_ALL <= room[1] + MARGIN.top;
    this.scale = this.fitted = Math.max(0.001, Math.min(across, crops ? Math.max(down, labelled) : down));
    this.x = this.width / 2 - (this.scale * (left + right)) / 2;
    this.y = MARGIN.top + room[1] / 2 - (this.scale * (top + bottom)) / 2;
    this.moved = false;
  }

  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const scale = Math.max(this.fitted / 2, Math.min(this.fitted * 60, this.scale * factor));
    this.x = x - ((x - this.x) * scale) / this.scale;
    this.y = y - ((y - this.y) * scale) / this.scale;
    this.scale = scale;
    this.moved = true;
  }

  /** Follows an element's size, its wheel and drags on it. */
  attach(element, changed, signal) {
    this.pointer = (event) => {
      const box = element.getBoundingClientRect();
      return [event.clientX - box.left, event.clientY - box.top];
    };
    const observer = new ResizeObserver(() => {
      [this.width, this.height] = [element.clientWidth, element.clientHeight];
      if (!this.moved) this.fit();
      changed();
    });
    observer.observe(element);
    signal.addEventListener("abort", () => observer.disconnect());
    const onWheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 400), this.pointer(event));
      changed();
    };
    element.addEventListener("wheel", onWheel, { passive: false });
    element.addEventListener("pointerdown", (down) => {
      const [x, y] = [this.x, this.y];
      drag(down, (dx, dy) => {
        [this.x, this.y, this.moved] = [x + dx, y + dy, true];
        changed();
      });
    });
  }
}

/** Follows one pointer until it lifts. `drop` gets the last event, or null if it was only a click. */
export function drag(down, move, drop = () => {}) {
  const done = new AbortController();
  const on = (type, handler) => addEventListener(type, (event) => event.pointerId === down.pointerId && handler(event), { signal: done.signal });
  let moved = false;
  on("pointermove", (event) => {
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
    moved ||= Math.hypot(dx, dy) > CLICK_SLACK;
    if (moved) move(dx, dy, event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    on(type, (event) => {
      done.abort();
      drop(moved && type === "pointerup" ? event : null);
    });
  }
}
