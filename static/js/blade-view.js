// The blade in 3D: it turns, and shows the stresses of one load case or the fatigue safety factor.

import { SurfacePainter } from "./surface-painter.js";

const SIDES = ["face", "back"];
const KEY_TURNS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_ZOOMS = { "+": 1, "=": 1, "-": -1 };
const RADIANS_PER_KEY = 0.15, RADIANS_PER_PIXEL = 0.01, RADIANS_PER_SECOND = 0.6;
const RESTING_TILT = 0.15, BENT_YAW = 1;
const INK = "#1b2733";

class BladeView {
  constructor(root, blade) {
    this.root = root;
    this.blade = blade;
    this.canvas = root.querySelector("canvas");
    this.reading = root.querySelector("[data-reading]");
    this.hint = this.reading.textContent;
    this.screen = new Float64Array(blade.points.length);
    this.zoom = 1;

    this.fit();
    this.choose(root.querySelector('[data-map][aria-pressed="true"]'));
    this.show(this.place(this.map.worst).side);
    // A bend shows best from an angle.
    if (this.map.points) this.turn(BENT_YAW, 0);
    this.listen();
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
  }

  fit() {
    const along = (axis) => this.blade.points.filter((_, index) => index % 3 === axis);
    this.centre = [0, 1, 2].map(along).map((values) => (Math.min(...values) + Math.max(...values)) / 2);
    this.reach = along(0).reduce((far, _, point) => Math.max(far, Math.hypot(...this.offset(point))), 0);
  }

  offset(point) {
    return this.centre.map((middle, axis) => this.blade.points[3 * point + axis] - middle);
  }

  point(side, row, column) {
    return (side * this.blade.radii.length + row) * this.blade.chords.length + column;
  }

  place(point) {
    const { radii, chords } = this.blade;
    const row = Math.floor(point / chords.length);
    const side = SIDES[Math.floor(row / radii.length)];
    const [radius, chord] = [radii[row % radii.length], chords[point % chords.length]];
    return { side, text: `${side} at ${radius.toFixed(2)}R, ${chord.toFixed(2)} of the chord` };
  }

  // The two ends of the chord at 0.7R.
  edges() {
    const row = Math.max(0, this.blade.radii.findIndex((radius) => radius >= 0.7));
    return [0, this.blade.chords.length - 1].map((column) => this.point(0, row, column));
  }

  choose(chosen) {
    for (const button of this.root.querySelectorAll("[data-map]")) button.setAttribute("aria-pressed", button === chosen);
    const map = (this.map = this.blade.maps[chosen.dataset.map]);
    // A map of a bent blade brings its own shape.
    if (map.points) {
      Object.assign(this.blade, { points: map.points, zoneRow: map.zoneRow });
      this.fit();
    }
    const bands = document.createElement("ol");
    map.colours.forEach((colour, band) => {
      const item = bands.appendChild(document.createElement("li"));
      item.style.borderColor = colour;
      item.textContent = band < map.levels.length ? Number(map.levels[band].toPrecision(4)) : "";
    });
    this.root.querySelector(".blade-scale").replaceChildren(map.label, bands);
    this.root.querySelector("[role=status]").textContent =
      `${map.title}: ${map.worstAmount}, on the ${this.place(map.worst).text}.`;
    this.redraw();
  }

  // Looks squarely at one side.
  show(side) {
    const [leading, trailing] = this.edges().map((point) => this.offset(point));
    this.yaw = (side === "back" ? 0 : Math.PI) - Math.atan2(trailing[1] - leading[1], trailing[0] - leading[0]);
    this.tilt = RESTING_TILT;
    this.redraw();
  }

  turn(yaw, tilt) {
    this.yaw += yaw;
    this.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.tilt + tilt));
    this.redraw();
  }

  zoomBy(steps) {
    this.zoom = Math.max(1, Math.min(4, this.zoom * 1.25 ** steps));
    this.redraw();
  }

  spin(on) {
    this.root.querySelector("[data-turn]").setAttribute("aria-pressed", on);
    this.spunAt = on ? performance.now() : null;
    this.redraw();
  }

  listen() {
    const { canvas } = this;
    this.root.addEventListener("click", ({ target }) => {
      const { map, side, zoom, turn } = target.dataset;
      if (map) this.choose(target);
      if (zoom) this.zoomBy(Number(zoom));
      if (side) this.show(side);
      if (side || turn !== undefined) this.spin(!side && !this.spunAt);
    });
    canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key in KEY_TURNS) this.turn(...KEY_TURNS[event.key].map((sign) => sign * RADIANS_PER_KEY));
      else if (event.key in KEY_ZOOMS) this.zoomBy(KEY_ZOOMS[event.key]);
      else return;
      event.preventDefault();
    });
    let last;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = event;
      this.read(event);
      this.spin(false);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return this.read(event);
      this.turn((event.clientX - last.clientX) * RADIANS_PER_PIXEL, (event.clientY - last.clientY) * RADIANS_PER_PIXEL);
      last = event;
    });
  }

  read({ offsetX, offsetY }) {
    const found = this.painter?.at(offsetX * this.density, offsetY * this.density);
    const amount = this.map.unit ? `${found?.value.toFixed(this.map.digits)} ${this.map.unit}` : found?.value.toFixed(2);
    this.reading.textContent = found ? `${amount}, ${this.place(found.point).text}` : this.hint;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.spunAt) {
        const now = performance.now();
        this.turn((RADIANS_PER_SECOND * (now - this.spunAt)) / 1000, 0);
        this.spunAt = now;
      }
      this.draw();
    });
  }

  draw() {
    const { canvas } = this;
    // More pixels than the screen has smooth the outline.
    this.density = Math.min(2, Math.max(1.5, devicePixelRatio));
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * this.density));
    if (!width || !height) return;
    if (!this.painter || canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      this.painter = new SurfacePainter(width, height);
    }
    this.project(width, height);
    this.painter.paint(this.screen, this.blade.triangles, this.map);
    const context = canvas.getContext("2d");
    context.putImageData(this.painter.image, 0, 0);
    this.annotate(context);
  }

  // The spindle axis points up, and the blade turns about it.
  project(width, height) {
    const { points } = this.blade;
    this.scale = (0.5 * this.zoom * Math.min(width, height)) / this.reach;
    const [cosYaw, sinYaw, cosTilt, sinTilt] = [this.yaw, this.tilt].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
    for (let at = 0; at < points.length; at += 3) {
      const x = points[at] - this.centre[0], y = points[at + 1] - this.centre[1], up = points[at + 2] - this.centre[2];
      const away = x * sinYaw + y * cosYaw;
      this.screen[at] = width / 2 + this.scale * (x * cosYaw - y * sinYaw);
      this.screen[at + 1] = height / 2 - this.scale * (up * cosTilt + away * sinTilt);
      this.screen[at + 2] = this.scale * (away * cosTilt - up * sinTilt);
    }
  }

  // Where a point lies on the canvas, unless the blade hides it.
  seen(point) {
    const [x, y, depth] = this.screen.subarray(3 * point, 3 * point + 3);
    const front = this.painter.at(x, y);
    return !front || depth < front.depth + 3 * this.density ? [x, y] : null;
  }

  annotate(context) {
    const { density, blade, map } = this;
    const label = (text, x, y, align) => {
      Object.assign(context, { textAlign: align, strokeStyle: "#fff", lineWidth: 3 * density });
      context.strokeText(text, x, y);
      context.fillText(text, x, y);
    };
    Object.assign(context, { font: `${13 * density}px ${getComputedStyle(this.root).fontFamily}`, textBaseline: "middle", lineJoin: "round" });
    Object.assign(context, { fillStyle: INK, strokeStyle: INK, lineWidth: 0.7 * density });

    // The root zone ends on this line.
    context.beginPath();
    for (const side of [0, 1]) {
      const line = blade.chords.map((_, column) => this.seen(this.point(side, blade.zoneRow, column)));
      line.forEach((at, column) => at && (line[column - 1] ? context.lineTo(...at) : context.moveTo(...at)));
    }
    context.stroke();

    const ends = this.edges().map((point) => this.screen.subarray(3 * point, 3 * point + 2));
    if (Math.abs(ends[0][0] - ends[1][0]) > 40 * density) {
      ["Leading edge", "Trailing edge"].forEach((text, end) => {
        const [x, y] = ends[end], room = context.measureText(text).width + 10 * density;
        if (x < ends[1 - end][0]) label(text, Math.max(room, x - 10 * density), y, "right");
        else label(text, Math.min(this.canvas.width - room, x + 10 * density), y, "left");
      });
    }

    const worst = this.seen(map.worst);
    if (worst) {
      for (const [strokeStyle, width] of [["#fff", 4], [INK, 1.5]]) {
        Object.assign(context, { strokeStyle, lineWidth: width * density });
        context.beginPath();
        context.arc(...worst, 6 * density, 0, 2 * Math.PI);
        context.stroke();
      }
    }
  }
}

let started;

async function start() {
  const root = document.getElementById("blade-view");
  if (!root || root === started) return;
  started = root;
  try {
    const response = await fetch(root.dataset.source);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    new BladeView(root, await response.json());
  } catch (error) {
    root.querySelector("[role=status]").textContent = `The 3D view could not be loaded (${error.message}). Reload the page.`;
  }
}

start();
// The bent blade arrives when its analysis ends.
document.addEventListener("htmx:load", start);
