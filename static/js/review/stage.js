// A page that is moved and zoomed by mouse, fingers or keys. It loads only the tiles that are in sight.
// A place on the page is given in fractions of its width and height.

const MARGIN = 10;
const ROOM_FOR_BUTTONS = 50;
const MOST_MAGNIFIED = 2; // Screen pixels for each pixel of the finest level.
const LETTERS = 17; // The height at which text is read, in screen pixels.
const TAP_REACH = 6;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
export const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function placed(element, [left, top, width, height]) {
  const percent = (fraction) => (fraction === undefined ? "" : `${100 * fraction}%`);
  Object.assign(element.style, { left: percent(left), top: percent(top), width: percent(width), height: percent(height) });
  return element;
}

// One page's image, with those of its tiles that are in sight.
class Layer {
  #page;
  #tiles = new Map();

  constructor(page) {
    this.#page = page;
    this.element = make("div", { className: `images ${page.tint ?? ""}` });
    this.element.append(make("img", { src: page.url, alt: page.title, draggable: false }));
  }

  loadTiles(stage) {
    const { url, width, height, levels, tileSize } = this.#page;
    const [own, room] = [this.element, stage].map((element) => element.getBoundingClientRect());
    const scale = own.width / width;
    const level = clamp(Math.ceil(Math.log2(scale * devicePixelRatio) - 0.1), 0, levels);
    const [across, down] = [width << level, height << level];
    const onScreen = (tileSize * scale) / 2 ** level;
    const inSight = (start, length, pixels) =>
      [...Array(level && Math.ceil(pixels / tileSize)).keys()].filter((n) => start + (n + 1) * onScreen > 0 && start + n * onScreen < length);
    const wanted = new Set();
    for (const column of inSight(own.left - room.left, room.width, across)) {
      for (const row of inSight(own.top - room.top, room.height, down)) {
        const name = `${level}-${column}-${row}`;
        wanted.add(name);
        if (this.#tiles.has(name)) continue;
        const [x, y] = [column * tileSize, row * tileSize];
        const box = [x / across, y / down, Math.min(tileSize, across - x) / across, Math.min(tileSize, down - y) / down];
        const tile = make("img", { src: `${url}?tile=${name}`, alt: "", className: "tile", draggable: false });
        this.#tiles.set(name, this.element.appendChild(placed(tile, box)));
      }
    }
    for (const [name, tile] of this.#tiles) {
      if (!wanted.has(name) && this.#tiles.delete(name)) tile.remove();
    }
  }
}

export class Stage {
  onTap = () => {};
  #page = null;
  #scale = 1; // Screen pixels for each pixel of level 0.
  #middle = { x: 0.5, y: 0.5 }; // The place in the middle of the stage.
  #fitted = true;
  #layers = [];
  #pointers = new Map();
  #travel = 0;
  #tapped = null;
  #loading;

  constructor(element) {
    this.element = element;
    this.marks = make("div", { className: "marks" });
    this.sheet = make("div", { className: "sheet", hidden: true });
    this.sheet.append(this.marks);
    element.append(this.sheet);
    new ResizeObserver(() => this.#draw()).observe(element);
    element.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    element.addEventListener("click", () => this.#click());
    element.addEventListener("dblclick", (event) => this.zoom(2, event));
    element.addEventListener("keydown", (event) => this.#key(event));
    element.addEventListener("pointerdown", (event) => this.#press(event));
    element.addEventListener("pointermove", (event) => this.#drag(event));
    for (const end of ["pointerup", "pointercancel"]) element.addEventListener(end, (event) => this.#release(event));
  }

  // `page` has the url of its image, its width, height and levels, and the tileSize. Null shows nothing.
  // Other pages are laid over it from the top left corner, as large as fits.
  show(page, ...others) {
    if (page?.url === this.#page?.url) return;
    this.#page = page;
    this.sheet.hidden = !page;
    this.#layers = (page ? [page, ...others] : []).map((own) => {
      const [layer, tall] = [new Layer(own), (own.height / own.width) * (page.width / page.height)];
      placed(layer.element, [0, 0, Math.min(1, 1 / tall), Math.min(1, tall)]);
      return layer;
    });
    this.sheet.replaceChildren(...this.#layers.map((layer) => layer.element), this.marks);
    this.fit();
  }

  fit() {
    this.#fitted = true;
    this.#draw();
  }

  // Brings a place towards the middle, large enough to read text that is `height` high.
  reveal(x, y, height = 0.008) {
    if (!this.#page) return;
    this.#fitted = false;
    this.#scale = this.#allowed(LETTERS / (height * this.#page.height));
    const halves = [this.element.clientWidth, this.element.clientHeight].map((room, side) => Math.min(0.5, (room / 2 - ROOM_FOR_BUTTONS * side) / this.#size[side]));
    this.#middle = { x: clamp(x, halves[0], 1 - halves[0]), y: clamp(y, halves[1], 1 - halves[1]) };
    this.#draw();
  }

  // Shows a box whole, and no larger than its text needs.
  frame([left, top, width, height]) {
    const { clientWidth, clientHeight } = this.element;
    const fitting = 0.8 * Math.min(clientWidth / (width * this.#page.width), clientHeight / (height * this.#page.height));
    this.reveal(left + width / 2, top + height / 2, Math.max(0.005, LETTERS / (fitting * this.#page.height)));
  }

  zoom(factor, around) {
    if (!this.#page) return;
    const before = around && this.#placeAt(around);
    this.#fitted = false;
    this.#scale = this.#allowed(this.#scale * factor);
    if (before) {
      const after = this.#placeAt(around);
      this.#middle = { x: this.#middle.x + before.x - after.x, y: this.#middle.y + before.y - after.y };
    }
    this.#draw();
  }

  #pan(right, down) {
    if (!this.#page) return;
    const [width, height] = this.#size;
    this.#fitted = false;
    this.#middle = { x: this.#middle.x - right / width, y: this.#middle.y - down / height };
    this.#draw();
  }

  get #size() {
    return [this.#page.width * this.#scale, this.#page.height * this.#scale];
  }

  get #fitting() {
    const { clientWidth, clientHeight } = this.element;
    return Math.max(0.01, Math.min((clientWidth - 2 * MARGIN) / this.#page.width, (clientHeight - 2 * MARGIN) / this.#page.height));
  }

  #allowed(scale) {
    return clamp(scale, this.#fitting, Math.max(this.#fitting, MOST_MAGNIFIED * 2 ** this.#page.levels));
  }

  #placeAt({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    const [width, height] = this.#size;
    return {
      x: this.#middle.x + (clientX - box.left - box.width / 2) / width,
      y: this.#middle.y + (clientY - box.top - box.height / 2) / height,
    };
  }

  #draw() {
    if (!this.#page) return;
    this.#scale = this.#allowed(this.#fitted ? 0 : this.#scale);
    this.#middle = this.#fitted ? { x: 0.5, y: 0.5 } : { x: clamp(this.#middle.x, 0, 1), y: clamp(this.#middle.y, 0, 1) };
    const [width, height] = this.#size;
    const left = this.element.clientWidth / 2 - this.#middle.x * width;
    const top = this.element.clientHeight / 2 - this.#middle.y * height;
    Object.assign(this.sheet.style, { width: `${width}px`, height: `${height}px`, translate: `${left}px ${top}px` });
    clearTimeout(this.#loading);
    this.#loading = setTimeout(() => this.#layers.forEach((layer) => layer.loadTiles(this.element)), 60);
  }

  #wheel(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    // A pinch on a touchpad comes as a wheel with Ctrl, in much smaller steps.
    this.zoom(2 ** clamp(-pixels / (event.ctrlKey ? 70 : 250), -0.5, 0.5), event);
  }

  #key(event) {
    if (event.key === "Enter" && event.target === this.element && this.#page) {
      event.preventDefault();
      this.onTap({ ...this.#middle });
    } else if (ARROWS[event.key] && !event.altKey) {
      event.preventDefault();
      this.#pan(...ARROWS[event.key].map((way) => way * (event.shiftKey ? 8 : 60)));
    }
  }

  #press(event) {
    this.#tapped = null;
    if (event.button || event.target.closest("a, button")) return;
    this.element.setPointerCapture(event.pointerId);
    this.#travel = this.#pointers.size ? Infinity : 0;
    this.#pointers.set(event.pointerId, event);
  }

  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== last);
    this.#pointers.set(event.pointerId, event);
    const apart = (one, two) => Math.hypot(one.clientX - two.clientX, one.clientY - two.clientY);
    this.#travel += apart(event, last);
    const share = 1 / this.#pointers.size;
    this.#pan(share * (event.clientX - last.clientX), share * (event.clientY - last.clientY));
    if (other && apart(last, other)) {
      const between = { clientX: (event.clientX + other.clientX) / 2, clientY: (event.clientY + other.clientY) / 2 };
      this.zoom(apart(event, other) / apart(last, other), between);
    }
  }

  #release(event) {
    if (!this.#pointers.delete(event.pointerId) || event.type !== "pointerup" || !this.#page) return;
    const place = this.#placeAt(event);
    const onPage = Object.values(place).every((part) => part >= 0 && part <= 1);
    this.#tapped = this.#travel < TAP_REACH && onPage ? place : null;
  }

  // Not at the release: a finger gives the stage the focus after that, and would take it from a form.
  #click() {
    const place = this.#tapped;
    this.#tapped = null;
    if (place) this.onTap(place);
  }
}
