// Sends each change of a scratch copy, one at a time, and shows an outcome only if it is that of the last.

import { Curve } from "./curve.js";

const TYPING_PAUSE_MS = 250;
const [FIRST_POLL_MS, LAST_POLL_MS] = [30, 1000];

const form = document.getElementById("design-form");
const [outcome, calculating, unanswered] = ["outcome", "calculating", "unanswered"].map((id) => document.getElementById(id));
const keep = document.querySelector("[value=keep]") ?? {};
const curve = new Curve(document.getElementById("curve"), (thicknesses) => send({ thicknesses_mm: thicknesses.join(" ") }));

const waiting = []; // What is still to be sent beside the form.
let typing = null;
let working = false;

function showBusy(busy) {
  outcome.setAttribute("aria-busy", busy);
  calculating.hidden = !busy;
}

async function ask(url, body) {
  const response = await fetch(url, { method: body ? "POST" : "GET", body, headers: { Accept: "application/json" }, redirect: "error" });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

async function post(extra) {
  const body = new FormData(form);
  for (const [name, value] of Object.entries(extra)) body.set(name, value);
  // Until the fields have followed the curve or the advice, the form does not hold the design.
  keep.disabled = Object.keys(extra).length > 0;
  const answer = await ask(location.pathname, body);
  for (const [name, text] of Object.entries(answer.fields)) {
    const field = form.elements[name];
    if (field?.type === "checkbox") field.checked = Boolean(text);
    else if (field) field.value = text;
    field?.dispatchEvent(new Event("replaced", { bubbles: true }));
  }
  keep.disabled = false;
  return answer;
}

async function work() {
  if (working) return;
  working = true;
  unanswered.hidden = true;
  showBusy(true);
  try {
    let answer = { html: null };
    const began = performance.now();
    while (waiting.length || answer.html === null) {
      if (waiting.length) {
        answer = await post(waiting[0]);
        waiting.shift();
        if (!waiting.length) curve.show(answer.curve);
      } else {
        const pause = Math.min(LAST_POLL_MS, FIRST_POLL_MS + (performance.now() - began) / 20);
        await new Promise((resolve) => setTimeout(resolve, pause));
        answer = await ask(form.dataset.outcome);
      }
    }
    if (!typing) {
      outcome.innerHTML = answer.html;
      showBusy(false);
    }
  } catch {
    calculating.hidden = true;
    unanswered.hidden = false;
  }
  working = false;
}

function send(extra = {}) {
  clearTimeout(typing);
  typing = null;
  waiting.push(extra);
  work();
}

form.addEventListener("input", () => {
  showBusy(true);
  clearTimeout(typing);
  typing = setTimeout(send, TYPING_PAUSE_MS);
});
form.addEventListener("submit", (event) => {
  if (event.submitter === keep) return;
  event.preventDefault();
  send(event.submitter?.name ? { changes: event.submitter.value } : {});
});
unanswered.querySelector("button").addEventListener("click", () => send());

curve.show(JSON.parse(curve.svg.dataset.points));
if (outcome.querySelector("[data-pending]")) work();
