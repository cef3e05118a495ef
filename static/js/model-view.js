// A 3D model as it was uploaded, with the axis, the leading edge and the sections that were found on it.

import { SurfacePainter } from "./surface-painter.js";

const DENSITY = 2;
const ARROWS = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };
// Colour, width, label, and how far along the line the label stands.
const PENS = {
  sections: ["#17608f", 0.7],
  root: ["#1b6b41", 2.5, "Root section"],
  spindle: ["#7a5aa6", 1.5, "Spindle axis"],
  axis: ["#1b2733", 2, "Ahead"],
  leading_edge: ["#ab2420", 2.5, "Leading edge", 0.4],
};

const minus = (a, b) => a.map((part, axis) => part - b[axis]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (a) => a.map((part) => part / Math.hypot(...a));

class ModelView {
  constructor(root) {
    const { points = [], triangles = [], lines } = JSON.parse(root.dataset.view);
    this.canvas = root.querySelector("canvas");
    this.lines = lines;
    this.points = Array.from({ length: points.length / 3 }, (_, index) => points.slice(3 * index, 3 * index + 3));
    // A file's triangles may face either way, so each is painted from both sides.
    this.triangles = [...triangles, ...[...triangles].reverse()];
    this.bronze = { values: new Float32Array(this.points.length), levels: [], colours: ["#e0c9a0"] };
    this.frameIt();
    this.listen(root);
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  // From ahead and a little aside, with the measured blade upright. Without findings, the whole model.
  frameIt() {
    if (this.lines.axis) {
      const [[aft, ahead]] = this.lines.axis, [[foot, top]] = this.lines.spindle;
      const away = unit(minus(aft, ahead)), down = unit(minus(foot, top));
      this.axes = [cross(down, away), down, away];
      [this.centre, this.reach] = [foot, 1.1 * Math.hypot(...minus(top, foot))];
    } else {
      const ends = (axis) => ["min", "max"].map((end) => this.points.reduce((most, point) => Math[end](most, point[axis]), this.points[0][axis]));
      this.centre = [0, 1, 2].map(ends).map(([least, most]) => (least + most) / 2);
      this.reach = 1.1 * this.points.reduce((far, point) => Math.max(far, Math.hypot(...minus(point, this.centre))), 0);
      this.axes = [[1, 0, 0], [0, 0, -1], [0, 1, 0]];
    }
    this.turn(60, 25);
  }

  turn(right, down) {
    for (const [axis, pixels] of [[0, right], [1, down]]) {
      const [cos, sin] = [Math.cos(pixels / 100), Math.sin(pixels / 100)], flat = this.axes[axis], away = this.axes[2];
      this.axes[axis] = flat.map((part, i) => cos * part - sin * away[i]);
      this.axes[2] = away.map((part, i) => cos * part + sin * flat[i]);
    }
    this.draw();
  }

  zoom(steps) {
    this.reach /= 1.3 ** steps;
    this.draw();
  }

  listen(root) {
    for (const button of root.querySelectorAll("[data-zoom]")) button.onclick = () => this.zoom(Number(button.dataset.zoom));
    this.canvas.onpointerdown = ({ pointerId }) => this.canvas.setPointerCapture(pointerId);
    this.canvas.onpointermove = (event) => this.canvas.hasPointerCapture(event.pointerId) && this.turn(event.movementX, event.movementY);
    this.canvas.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !(event.key in ARROWS || "+=-".includes(event.key))) return;
      event.preventDefault();
      if (event.key in ARROWS) this.turn(...ARROWS[event.key]);
      else this.zoom(event.key === "-" ? -1 : 1);
    };
  }

  draw() {
    this.waiting ??= requestAnimationFrame(() => {
      this.waiting = null;
      const [width, height] = [DENSITY * this.canvas.clientWidth, DENSITY * this.canvas.clientHeight];
      if (width && height) this.paint(width, height);
    });
  }

  paint(width, height) {
    if (this.painter?.image.width !== width || this.painter.image.height !== height) {
      Object.assign(this.canvas, { width, height });
      this.painter = new SurfacePainter(width, height);
    }
    const scale = Math.min(width, height) / 2 / this.reach, middle = [width / 2, height / 2, 0];
    const placed = (point) => this.axes.map((axis, i) => middle[i] + scale * dot(minus(point, this.centre), axis));
    this.painter.paint(this.points.flatMap(placed), this.triangles, this.bronze);
    const pen = this.canvas.getContext("2d");
    pen.putImageData(this.painter.image, 0, 0);
    pen.font = `600 ${13 * DENSITY}px ${getComputedStyle(this.canvas).fontFamily}`;
    for (const [kind, style] of Object.entries(PENS)) {
      for (const line of this.lines[kind] ?? []) stroke(pen, line.map(placed), ...style);
    }
    const corner = [45 * DENSITY, height - 45 * DENSITY];
    [..."xyz"].forEach((name, i) => stroke(pen, [corner, corner.map((at, on) => at + 30 * DENSITY * this.axes[on][i])], "#536373", 1.2, name));
  }
}

function stroke(pen, line, colour, width, label, along = 1) {
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: width * DENSITY, lineJoin: "round" });
  pen.beginPath();
  for (const [x, y] of line) pen.lineTo(x, y);
  pen.stroke();
  if (!label) return;
  const [x, y] = line[Math.round(along * (line.length - 1))];
  Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3 * DENSITY });
  for (const how of ["strokeText", "fillText"]) pen[how](label, x + 4 * DENSITY, y + 4 * DENSITY);
}

new ModelView(document.getElementById("model-view"));
