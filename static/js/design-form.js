// The fields of the guided form. Without this script they still work: the server hides the parts.

(() => {
  const form = document.getElementById("design-form");

  // Hidden fields are still sent, so nothing is lost by trying another kind of propeller.
  function showWhatApplies() {
    for (const part of form.querySelectorAll("[data-absent-when]")) {
      const [name, values] = JSON.parse(part.dataset.absentWhen);
      part.hidden = values.includes(document.getElementById(name).value) && !part.selected;
    }
  }
  addEventListener("pageshow", showWhatApplies);
  form.addEventListener("replaced", showWhatApplies);

  form.addEventListener("input", ({ target }) => {
    if (target.matches("select")) showWhatApplies();
    target.removeAttribute("aria-invalid");
    if (!target.matches(".table-text")) document.getElementById(`${target.id}-faults`)?.remove();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input, select")) event.preventDefault();
  });

  form.addEventListener("focusin", ({ target }) => {
    for (const dimension of form.querySelectorAll(".dimension")) {
      dimension.classList.toggle("current", dimension.dataset.field === target.name);
    }
  });
  form.addEventListener("click", ({ target }) => {
    const dimension = target.closest(".dimension");
    if (dimension) document.getElementById(dimension.dataset.field).focus();
  });
})();
