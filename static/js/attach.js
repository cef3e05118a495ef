// Several files at once: each gets its own number, letter, title and category.

// "4711-01 rev B Blade.pdf" gives the number 4711-01, the letter B and the title Blade.
const NAMED = /^(\S*\d\S*?)[ _-]+rev[ ._-]*([a-z]{1,2}|\d{1,2})(?:[ _-]+(.*))?\.\w+$/i;

const attachForm = document.getElementById("attach");
attachForm?.elements.file.addEventListener("change", (event) => {
  const [first, ...others] = attachForm.querySelectorAll(".about-file");
  for (const other of others) other.remove();
  for (const field of first.querySelectorAll("input")) {
    if (field.value === field.dataset.guess) field.value = "";
  }
  const blocks = [...event.target.files].map((file, index) => (index ? copyOf(first, index) : first));
  first.querySelector("legend").hidden = true;
  first.after(...blocks.slice(1));
  blocks.forEach((block, index) => describe(block, event.target.files[index].name));
});

function copyOf(first, index) {
  const block = first.cloneNode(true);
  for (const label of block.querySelectorAll("label")) label.htmlFor += `-${index}`;
  for (const field of block.elements) {
    field.id += `-${index}`;
    field.value = field.matches("select") ? first.elements[field.name].value : "";
  }
  return block;
}

function describe(block, name) {
  Object.assign(block.querySelector("legend"), { hidden: false, textContent: name });
  const [, number, revision_letter, title] = NAMED.exec(name) ?? [];
  for (const [key, guess] of Object.entries({ number, revision_letter, title })) {
    const field = block.elements[key];
    if (guess && !field.value) field.value = field.dataset.guess = guess;
  }
}
