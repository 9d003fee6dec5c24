const polar = document.querySelector(".polar");
const all = (selector) => [...polar.querySelectorAll(selector)];
const cells = all("polygon");
let chosen = polar.querySelector("[data-worst]");

function showView() {
  const key = polar.querySelector("input:checked").value;
  for (const picture of all("img")) picture.hidden = picture.dataset.view !== key;
}

function read(cell) {
  const course = cell.dataset.course;
  for (const each of all(".readings > div")) each.hidden = each.dataset.course !== course;
  for (const each of cells) each.classList.toggle("read", each === cell);
}

function choose(cell) {
  chosen = cell;
  for (const each of cells) each.tabIndex = each === cell ? 0 : -1;
  read(cell);
}

// The cells come ring by ring, and every ring has as many.
function neighbour(cell, key) {
  const size = cells.filter((each) => each.dataset.ring === "0").length;
  const place = cells.indexOf(cell);
  const turned = (by) => place - (place % size) + ((place + by + size) % size);
  const places = { ArrowLeft: turned(1), ArrowRight: turned(-1), ArrowUp: place + size, ArrowDown: place - size };
  return key in places ? (cells[places[key]] ?? cell) : null;
}

const dial = polar.querySelector("svg");
dial.addEventListener("pointerover", ({ target }) => cells.includes(target) && read(target));
dial.addEventListener("pointerleave", () => read(chosen));
dial.addEventListener("click", ({ target }) => cells.includes(target) && choose(target));
polar.addEventListener("keydown", (event) => {
  const next = cells.includes(event.target) && neighbour(event.target, event.key);
  if (!next) return;
  event.preventDefault();
  choose(next);
  next.focus();
});
polar.addEventListener("change", showView);
polar.classList.add("live");
polar.querySelector("fieldset").hidden = false;
showView();
choose(chosen);
