// The page "Drawings": ties the viewer to the inputs, the checks and the comments beside it.

import { refresh, send } from "./live-forms.js";
import { Viewer, pointOf } from "./viewer.js";

const PLACE = ["document", "page", "x", "y"];
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const viewer = byId("stage") && new Viewer();
const composer = byId("comment-form");
let marks;
let current = null; // The key of the input that is open.

const currentItem = () => byId(`input-${current}`);
const placeIn = (source) => Object.fromEntries(PLACE.filter((name) => source.get(name)).map((name) => [name, Number(source.get(name))]));

function fill(form, place) {
  const values = { ...place, ...pointOf(place) };
  for (const name of PLACE) form.elements[name].value = values[name] ?? "";
}

function showPane(id) {
  for (const button of all("[data-pane]")) {
    button.setAttribute("aria-pressed", button.dataset.pane === id);
    byId(button.dataset.pane).hidden = button.dataset.pane !== id;
  }
}

// Inputs

function choose(item) {
  for (const other of all(".item[open]")) other.open = other === item;
  current = item?.dataset.key ?? null;
  if (!item) return viewer?.showFinds([]);
  item.open = item.parentElement.open = true;
  addSketch(item);
  item.scrollIntoView({ block: "nearest" });
  item.firstElementChild.focus({ preventScroll: true });
  const confirmedAt = item.matches(".confirmed") && item.querySelector("[data-place]");
  const places = marks.places[current] ?? [];
  if (confirmedAt && showPlace(confirmedAt)) return;
  const value = item.querySelector("summary strong").textContent;
  // A number that stands only where it does not belong must not lead the eye away from the right drawing.
  const astray = item.hasAttribute("data-unfound");
  viewer?.showFinds(places, places.length ? `${value} stands ${astray ? "elsewhere" : "here"}` : "", !astray);
  const home = viewer && [...viewer.choice.options].find((option) => option.dataset.category === item.dataset.home);
  if (astray && home) viewer.open({ document: Number(home.value) }).then(() => viewer.stage.fit());
}

function addSketch(item) {
  if (!item?.dataset.sketch || item.querySelector(".sketch")) return;
  const sketch = document.querySelector(`template[data-sketch="${item.dataset.sketch}"]`).content.firstElementChild.cloneNode(true);
  for (const dimension of all(".dimension", sketch)) {
    if (dimension.dataset.field === item.dataset.key) dimension.classList.add("current");
    else dimension.remove();
  }
  item.querySelector(".item-body").append(sketch);
}

function move(by) {
  const items = all(".item");
  const next = items[current ? items.indexOf(currentItem()) + by : 0];
  showPane("record");
  if (next) choose(next);
}

function nextOpenAfter(item) {
  const items = all(".item", item.parentElement);
  return items.slice(items.indexOf(item)).find((other) => !other.matches(".confirmed"));
}

// A button that confirms says against what.
function nameTheDocument() {
  const { reference, replaced } = viewer.choice.selectedOptions[0].dataset;
  for (const button of all("[data-against]")) {
    button.dataset.words ??= button.textContent;
    button.textContent = `${button.dataset.words} against ${reference}`;
    button.disabled = replaced !== undefined;
  }
}

// Comments and pins

function compose(anchor, place) {
  showPane("talk");
  byId("composer").open = true;
  if ([...composer.elements.anchor.options].some((option) => option.value === anchor)) composer.elements.anchor.value = anchor;
  if (place) fill(composer, place);
  composer.elements.text.dispatchEvent(new Event("input", { bubbles: true }));
  showPins();
  composer.elements.text.focus();
}

function showPins() {
  const pin = composer ? placeIn(new FormData(composer)) : {};
  const option = pin.page && viewer?.optionOf(pin.document);
  if (composer) {
    composer.querySelector(".pinned").hidden = !pin.document;
    composer.querySelector(".pinned span").textContent = `Pinned on ${option?.dataset.reference ?? "another revision's document"}, page ${pin.page}.`;
  }
  const fresh = { ...pin, status: "unsent", sign: "+", target: "composer", text: "The comment that you are writing" };
  viewer?.showPins(option ? [...marks.pins, fresh] : marks.pins);
}

function showPlace(link) {
  const place = placeIn(new URL(link.href).searchParams);
  if (!viewer?.optionOf(place.document)) return false;
  viewer.showFinds(place.x === undefined ? [] : [place]);
  if (place.x === undefined) viewer.open(place);
  return true;
}

function goTo(id) {
  const target = byId(id);
  if (!target?.closest(".pane")) return false;
  showPane(target.closest(".pane").id);
  if (target.matches(".item")) choose(target);
  else {
    for (const other of all(".thread.chosen")) other.classList.remove("chosen");
    target.classList.add("chosen");
    if (target.matches("details")) target.open = true;
    target.tabIndex = -1;
    target.focus();
  }
  return true;
}

// What buttons and keys do

const actions = {
  "zoom-in": () => viewer.stage.zoom(1.5),
  "zoom-out": () => viewer.stage.zoom(1 / 1.5),
  fit: () => viewer.stage.fit(),
  "next-page": () => viewer.turn(1),
  "previous-page": () => viewer.turn(-1),
  "next-find": () => viewer.step(1),
  "previous-find": () => viewer.step(-1),
  search: () => byId("search").elements.q.select(),
  "stop-pointing": () => viewer.stopPointing(),
  point: () =>
    viewer.point((place) => {
      viewer.showFinds([place], "The place that you pointed at");
      currentItem()?.querySelector("[data-against]").focus();
    }),
  pin: () => {
    if (!byId("pointing").hidden) return viewer.stopPointing();
    const about = current && !byId("record").hidden ? `input:${current}` : undefined;
    if (composer) viewer.point((place) => compose(about, place));
  },
};
const inputActions = {
  "next-input": () => move(1),
  "previous-input": () => move(-1),
  confirm: () => byId("record").hidden || currentItem()?.querySelector("[form=confirm]")?.click(),
  comment: () => composer && compose(`input:${current}`, viewer?.place),
};
const KEYS = {
  j: "next-input", k: "previous-input", c: "confirm", m: "comment", p: "pin", n: "next-find", N: "previous-find",
  "/": "search", "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "fit", "[": "previous-page", "]": "next-page",
  Escape: "stop-pointing",
};
const actionOf = (name) => inputActions[name] ?? (viewer && actions[name]);

document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input, textarea, select");
  if (typing && event.key === "Escape" && viewer) byId("stage").focus();
  const action = actionOf(KEYS[event.key]);
  if (!action || typing || event.ctrlKey || event.metaKey || event.altKey || (event.repeat && event.key === "c")) return;
  event.preventDefault();
  action();
});

byId("workspace").addEventListener("click", (event) => {
  const control = event.target.closest("a, button, .item > summary");
  if (!control || event.ctrlKey || event.metaKey) return;
  if (control.matches("summary")) {
    event.preventDefault();
    choose(control.parentElement.open ? null : control.parentElement);
  } else if (control.dataset.pane) showPane(control.dataset.pane);
  else if (control.dataset.do) actionOf(control.dataset.do)();
  else if (control.dataset.anchor && composer) compose(control.dataset.anchor);
  else if (control.matches(".pinned button")) compose(undefined, {});
  else if (control.matches("a") && followed(control)) event.preventDefault();
});

// A link to something that this page holds is followed within it.
function followed(link) {
  if (link.hash) return link.pathname.startsWith(location.pathname.replace(/review\/$/, "")) && goTo(decodeURIComponent(link.hash.slice(1)));
  return link.pathname.endsWith("/review/") && showPlace(link);
}

// On the window, so that the questions and the guard against a double click in pages.js come first.
addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || !form.matches("#confirm, #take-back, #talk form")) return;
  event.preventDefault();
  const single = form.id === "confirm" && !submitter.hasAttribute("data-part") && current;
  if (form.id === "confirm") {
    const page = viewer?.shown && single ? viewer.page : undefined;
    fill(form, submitter.hasAttribute("data-alone") ? {} : (single && viewer.place) || { document: viewer.document, page });
  }
  if (!(await send(form, submitter))) return;
  if (form === composer) fill(form, {});
  showPins();
  if (single && single === current) choose(nextOpenAfter(currentItem()) ?? null);
});

function readMarks() {
  marks = JSON.parse(byId("marks").dataset.json);
  addSketch(currentItem());
  showPins();
  // The places of numbers come once the pages are drawn.
  clearTimeout(readMarks.timer);
  if (byId("record").hasAttribute("data-pending")) readMarks.timer = setTimeout(refresh, 3000);
}
document.addEventListener("workspace:refreshed", readMarks);

if (viewer) viewer.onChange = nameTheDocument;
readMarks();
const asked = placeIn(new URLSearchParams(location.search));
if (asked.x === undefined) viewer?.open(asked);
else viewer?.showFinds([asked]);
if (composer?.elements.text.value) showPane("talk");
goTo(decodeURIComponent(location.hash.slice(1)));
addEventListener("hashchange", () => goTo(decodeURIComponent(location.hash.slice(1))));
