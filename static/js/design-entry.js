// The guided form as the way to a revision: its loads, and what is not saved yet.

(() => {
  const form = document.getElementById("design-form");
  let unsaved = form.hasAttribute("data-unsaved");
  document.getElementById("update").hidden = true;

  form.addEventListener("input", () => (unsaved = true));
  form.addEventListener("submit", () => (unsaved = false));
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

  // By now keep-typing.js has put back what was typed before a reload.
  const sent = (field) => (field.options ? (field.querySelector("[selected]")?.value ?? "") : field.defaultValue);
  const retyped = [...form.querySelectorAll("[name]:is(input, select, textarea)")].filter(
    (field) => !["hidden", "file", "checkbox"].includes(field.type) && field.value !== sent(field),
  );
  const notice = document.getElementById("restored");
  if (retyped.length) {
    notice.hidden = false;
    unsaved = true;
    addEventListener("load", () => htmx.trigger("#loads", "restored"));
  }
  for (const field of retyped) {
    for (let fold = field.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  }
  notice.querySelector("button").addEventListener("click", () => {
    if (!confirm("Throw away what you typed?")) return;
    form.reset();
    unsaved = false;
    location.reload();
  });

  // Loads that belong to earlier values must not stay in view, nor may a lapsed sign-in lead away from the form.
  function showPreview(answered) {
    document.getElementById("loads").hidden = !answered;
    document.getElementById("no-preview").hidden = answered;
  }
  form.addEventListener("htmx:beforeOnLoad", (event) => {
    const { xhr } = event.detail;
    const redirected = xhr.getResponseHeader("HX-Redirect") || new URL(xhr.responseURL).pathname !== location.pathname;
    showPreview(xhr.status === 200 && !redirected);
    if (redirected) event.preventDefault();
  });
  form.addEventListener("htmx:sendError", () => showPreview(false));
})();
