// The thickness of each section, as points to drag. `moved` gets all the thicknesses when a move has ended.

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [680, 280, 52, 664, 26, 240];
const KEY_STEPS = { ArrowUp: 0.01, ArrowRight: 0.01, ArrowDown: -0.01, ArrowLeft: -0.01, PageUp: 0.1, PageDown: -0.1 };
const KEY_PAUSE_MS = 300;

const rounded = (mm) => Number(mm.toFixed(mm < 10 ? 2 : 1));

function shape(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

export class Curve {
  constructor(svg, moved) {
    Object.assign(this, { svg, moved, held: false });
    svg.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  }

  // Each of `before` and `after` is a list of [relative radius, thickness].
  show({ before, after }) {
    if (this.held || JSON.stringify(after) === JSON.stringify(this.points)) return this.rescale();
    Object.assign(this, { before, points: after, top: 0 });
    this.svg.parentElement.hidden = after.length < 2;
    this.rescale();
  }

  // Only when the points have come near the top, so that they stay under the pointer.
  rescale() {
    const all = [...this.before, ...this.points];
    const most = Math.max(...all.map(([, mm]) => mm));
    if (this.held || this.points.length < 2 || 1.1 * most < this.top) return;
    const decade = 10 ** Math.floor(Math.log10(most / 5));
    const step = decade * [1, 2, 5, 10, 20].find((times) => 7 * times * decade > 1.3 * most);
    this.top = step * Math.ceil((1.3 * most) / step);
    this.inner = Math.floor(10 * Math.min(...all.map(([radius]) => radius))) / 10;

    const axes = [shape("text", { x: 4, y: 14 }, "mm"), shape("text", { x: (LEFT + RIGHT) / 2, y: HEIGHT - 4 }, "r/R")];
    for (let mm = 0; mm <= this.top; mm += step) {
      axes.push(shape("line", { class: "rule", x1: LEFT, x2: RIGHT, y1: this.y(mm), y2: this.y(mm) }));
      axes.push(shape("text", { x: LEFT - 10, y: this.y(mm) + 4, "text-anchor": "end" }, rounded(mm)));
    }
    for (let tenth = Math.round(10 * this.inner); tenth <= 10; tenth++) {
      axes.push(shape("text", { x: this.x(tenth / 10), y: BOTTOM + 18, "text-anchor": "middle" }, tenth / 10));
    }
    const focused = this.handles?.indexOf(document.activeElement);
    this.line = shape("polyline", {});
    this.reading = shape("text", { class: "reading", x: RIGHT, y: 16, "text-anchor": "end" });
    this.handles = this.points.map((_, index) => this.handle(index));
    const old = shape("polyline", { class: "before", points: this.path(this.before) });
    this.svg.replaceChildren(...axes, old, this.line, this.reading, ...this.handles);
    this.place();
    this.handles[focused]?.focus();
  }

  x = (radius) => LEFT + ((RIGHT - LEFT) * (radius - this.inner)) / (1 - this.inner);
  y = (mm) => BOTTOM - ((BOTTOM - TOP) * mm) / this.top;
  path = (points) => points.map(([radius, mm]) => `${this.x(radius)},${this.y(mm)}`).join(" ");

  place() {
    this.line.setAttribute("points", this.path(this.points));
    this.points.forEach(([, mm], index) => {
      this.handles[index].setAttribute("cy", this.y(mm));
      this.handles[index].setAttribute("aria-valuenow", rounded(mm));
    });
  }

  read(index) {
    const [radius, mm] = this.points[index];
    this.reading.textContent = `${rounded(mm)} mm at ${Number(radius.toFixed(4))}R`;
  }

  // `from` is the curve as the move began, so that no rounding adds up.
  move(index, mm, whole, from) {
    const wanted = Math.min(this.top, Math.max(this.top / 500, mm));
    const factor = whole && from[index][1] ? wanted / from[index][1] : 1;
    this.points = from.map(([radius, old], at) => [radius, at === index ? rounded(wanted) : factor === 1 ? old : rounded(old * factor)]);
    this.place();
    this.read(index);
  }

  release() {
    this.held = false;
    this.moved(this.points.map(([, mm]) => mm));
  }

  handle(index) {
    const radius = this.points[index][0];
    const named = { role: "slider", "aria-label": `Thickness at ${radius}R, mm`, "aria-orientation": "vertical" };
    const handle = shape("circle", { cx: this.x(radius), r: 6, tabindex: 0, "aria-valuemin": 0, "aria-valuemax": this.top, ...named });
    const height = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse()).y;
    let drag, pause;
    for (const name of ["focus", "pointerenter"]) handle.addEventListener(name, () => this.read(index));
    handle.addEventListener("pointerdown", (event) => {
      handle.setPointerCapture(event.pointerId);
      drag = { from: this.points, start: height(event) };
      this.held = true;
    });
    handle.addEventListener("pointermove", (event) => {
      const rise = drag && ((drag.start - height(event)) * this.top) / (BOTTOM - TOP);
      if (rise) this.move(index, drag.from[index][1] + rise, event.shiftKey, drag.from);
    });
    handle.addEventListener("lostpointercapture", () => {
      if (drag.from === this.points) this.held = false;
      else this.release();
      drag = null;
    });
    handle.addEventListener("keydown", (event) => {
      const share = KEY_STEPS[event.key];
      if (!share) return;
      event.preventDefault();
      const mm = this.points[index][1];
      this.held = true;
      this.move(index, mm + Math.sign(share) * Math.max(0.1, Math.abs(share) * mm), event.shiftKey, this.points);
      clearTimeout(pause);
      pause = setTimeout(() => this.release(), KEY_PAUSE_MS);
    });
    return handle;
  }
}
