// The documents: choosing one, turning its pages, finding text, and showing pins and places.
// A place has a document's id, and may have a page with either a box or an x and a y.

import { Stage, make, placed } from "./stage.js";

const POLL_MS = 1000;
const byId = (id) => document.getElementById(id);

export const pointOf = ({ box, x, y }) => (box ? { x: box[0] + box[2] / 2, y: box[1] + box[3] / 2 } : { x, y });

export class Viewer {
  onChange = () => {};
  page = 1;
  shown = false; // Whether a page is on the stage.
  #overviews = new Map();
  #pins = [];
  #finds = [];
  #findsTitle = "";
  #index = 0;
  #opening = 0;
  #pointed = null;

  constructor() {
    this.choice = byId("document");
    this.stage = new Stage(byId("stage"));
    this.choice.addEventListener("change", () => this.open({ document: this.document }));
    byId("page").addEventListener("change", ({ target }) => this.turn(target.value - this.page));
    byId("search").addEventListener("submit", (event) => {
      event.preventDefault();
      this.#search(event.target.elements.q.value.trim());
    });
    this.stage.onTap = (point) => {
      const then = this.#pointed;
      this.stopPointing();
      then?.({ document: this.document, page: this.page, ...point });
    };
  }

  get document() {
    return Number(this.choice.value);
  }

  optionOf(id) {
    return [...this.choice.options].find((option) => Number(option.value) === id);
  }

  // The chosen find, if it is on the page that is shown.
  get place() {
    const find = this.#finds[this.#index];
    return find && this.#isHere(find) ? find : null;
  }

  async open(place) {
    const opening = ++this.#opening;
    const option = this.optionOf(place.document) ?? this.choice.options[0];
    option.selected = true;
    byId("download").href = option.dataset.file;
    const known = this.#overviews.get(option);
    if (known?.status !== "done" && !this.#shows(option)) this.#present(option, { status: "asking", pages: [] });
    const overview = known?.status === "done" ? known : await this.#ask(option);
    if (opening !== this.#opening) return;
    this.#overviews.set(option, overview);
    this.page = Math.min(Math.max(place.page || 1, 1), overview.page_count || Infinity);
    this.#present(option, overview);
    const { x, y } = pointOf(place);
    if (x !== undefined) this.stage.reveal(x, y, place.box && this.#letterHeight(place.box, overview));
    history.replaceState(null, "", `?document=${this.document}&page=${this.page}${location.hash}`);
    if (overview.status === "drawing") {
      const next = this.shown ? { document: this.document, page: this.page } : place;
      setTimeout(() => opening === this.#opening && this.open(next), POLL_MS);
    }
  }

  turn(pages) {
    this.open({ document: this.document, page: this.page + pages });
  }

  showPins(pins) {
    this.#pins = pins;
    this.#drawMarks();
  }

  // Marks some places, and goes to the first unless told not to. With no places, just the title shows.
  showFinds(finds, title = "", go = true) {
    [this.#finds, this.#findsTitle, this.#index] = [finds, title, -1];
    if (go) this.step(1);
    else this.#drawMarks();
  }

  step(by) {
    const count = this.#finds.length;
    this.#index = count ? (Math.max(this.#index + by, -1) + count) % count : -1;
    this.#drawMarks();
    if (count) this.open(this.#finds[this.#index]);
  }

  #drawFindsBar() {
    const [count, chosen] = [this.#finds.length, this.#index >= 0];
    byId("finds").hidden = !this.#findsTitle;
    byId("finds").firstElementChild.textContent = this.#findsTitle + (count > 1 && chosen ? `: ${this.#index + 1} of ${count}` : "");
    for (const button of byId("finds").querySelectorAll("button")) button.hidden = count < (chosen ? 2 : 1);
  }

  // The next tap on the page is given to `then`.
  point(then) {
    if (!this.shown) return;
    this.#pointed = then;
    this.#showPointing();
    this.stage.element.focus();
  }

  stopPointing() {
    this.#pointed = null;
    this.#showPointing();
  }

  #showPointing() {
    byId("pointing").hidden = !this.#pointed;
    this.stage.element.classList.toggle("aiming", Boolean(this.#pointed));
    document.querySelector("[data-do=pin]")?.setAttribute("aria-pressed", Boolean(this.#pointed));
  }

  #shows(option) {
    return this.shown && this.presented === option;
  }

  #isHere(place) {
    return this.shown && place.document === this.document && place.page === this.page;
  }

  // Text may run up the page, so its letters are as high as the box's shorter side.
  // A single digit is narrower than that, and the limit keeps its label in sight.
  #letterHeight(box, overview) {
    const page = overview.pages[this.page - 1];
    return page && Math.max(0.006, Math.min(box[3], (box[2] * page.width) / page.height));
  }

  async #ask(option, query = "") {
    try {
      const response = await fetch(option.dataset.pages + query);
      if (response.ok) return await response.json();
    } catch {
      // Told below, as a refusal is.
    }
    return { status: "failed", fault: "The pages could not be loaded. Reload this page.", pages: [], found: [] };
  }

  #present(option, { status, fault, can_retry, pages, page_count = 0, tile_size }) {
    const page = pages[this.page - 1];
    const title = `${option.text}, page ${this.page}`;
    this.shown = Boolean(page);
    this.presented = option;
    this.stage.show(page ? { ...page, title, tileSize: tile_size, url: `${option.dataset.pages}${this.page}.png` } : null);
    // One entry past the last page that can be shown says why there are no more.
    const listed = status === "failed" ? Math.min(page_count, pages.length + 1) : Math.min(page_count, 1000);
    byId("paging").hidden = listed < 2;
    const entries = Array.from({ length: listed }, (_, index) => new Option(`${index + 1} of ${page_count}`, index + 1));
    if (byId("page").dataset.listed !== `${option.value}/${listed}`) byId("page").replaceChildren(...entries);
    byId("page").dataset.listed = `${option.value}/${listed}`;
    byId("page").value = this.page;
    const [text, retry, download] = byId("stage-note").children;
    byId("stage-note").hidden = this.shown || status === "asking";
    text.textContent = fault || "The page is being drawn.";
    Object.assign(retry, { hidden: !can_retry, action: option.dataset.pages });
    Object.assign(download, { hidden: !fault, href: option.dataset.file });
    this.#drawMarks();
  }

  async #search(phrase) {
    const quoted = `“${phrase}”`;
    const title = `${quoted} stands here`;
    if (!phrase) return this.showFinds([]);
    if (title === this.#findsTitle && this.#finds.some((find) => find.document === this.document)) return this.step(1);
    const { found, pages, status, fault } = await this.#ask(this.choice.selectedOptions[0], `?${new URLSearchParams({ q: phrase })}`);
    let none = pages.some((page) => page.has_text) ? `${quoted} is not in this document's text` : "This document has no text to search";
    if (status !== "done") none = `${quoted} was not found. ${fault || "Some pages are still being drawn."}`;
    this.showFinds(found, found.length ? title : none);
  }

  #drawMarks() {
    const finds = this.#finds.filter((find) => this.#isHere(find)).map((find) => {
      const className = `${find.box ? "find" : "spot"}${find === this.place ? " chosen" : ""}`;
      return placed(make("div", { className }), find.box ?? [find.x, find.y]);
    });
    const pins = this.#pins.filter((pin) => this.#isHere(pin)).map((pin) => {
      const title = `${pin.from ? `Pinned on ${pin.from}. ` : ""}${pin.text}`;
      const className = `pin ${pin.status}${pin.from ? " earlier" : ""}`;
      const link = make("a", { className, title, href: `#${pin.target}`, textContent: pin.sign, draggable: false });
      link.setAttribute("aria-label", `Pin ${pin.sign}: ${title}`);
      link.addEventListener("focus", () => link.matches(":focus-visible") && this.stage.reveal(pin.x, pin.y));
      return placed(link, [pin.x, pin.y]);
    });
    this.stage.marks.replaceChildren(...finds, ...pins);
    this.#drawFindsBar();
    this.onChange();
  }
}
