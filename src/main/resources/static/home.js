// Names and cells from a file only ever go into textContent.
import { columnsOf, firstRows, send } from "./tables.js";

const PREVIEW_ROWS = 200;
const CHOICES = {
  aggregate: { by: "Group by", sum: "Sum", min: "Min", max: "Max", mean: "Mean", distinct: "Distinct" },
  sort: { asc: "Ascending", desc: "Descending", num: "As numbers", date: "As dates", text: "As text" },
};

const TYPES = ["num", "date", "text"];

let file;
let columns = [];
/** The ticked boxes, in the order of ticking, which is the order of the keys. */
let picks = [];
let pending = new AbortController();

const byId = (id) => document.getElementById(id);
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const job = () => document.querySelector("[name=job]:checked").value;
const readingOptions = () => [...byId("reading").querySelectorAll("[name]")]
  .filter((input) => input.value).map((input) => [input.name, input.value]);

function size(bytes) {
  if (bytes < 1024) return `${bytes} bytes`;
  return bytes < 2 ** 20 ? `${(bytes / 1024).toFixed(1)} KB` : `${(bytes / 2 ** 20).toFixed(1)} MB`;
}

/** Runs one action at a time, in place of any earlier one, and shows its failure. */
async function attempt(action) {
  pending.abort();
  const { signal } = pending = new AbortController();
  for (const id of ["error", "result", "uploading"]) byId(id).hidden = true;
  try {
    await action(signal);
  } catch (error) {
    if (signal.aborted) return;
    byId("uploading").hidden = true;
    Object.assign(byId("error"), { hidden: false, textContent: error.message });
    if (error.problem?.status < 500 && error.problem.status !== 413) byId("reading").open = true;
  }
}

function open(chosen, then) {
  if (!chosen) return;
  file = chosen;
  byId("file-name").textContent = `${file.name} (${size(file.size)})`;
  byId("choices").hidden = true;
  attempt(async (signal) => {
    const found = await columnsOf(file, readingOptions(), signal);
    if (JSON.stringify(found) !== JSON.stringify(columns)) {
      columns = found;
      showColumns();
    }
    byId("choices").hidden = false;
    await then?.(signal);
  });
}

function fillTable(table, headings, rows) {
  table.replaceChildren();
  const body = table.createTBody();
  table.createTHead().insertRow().append(...headings.map((textContent) => element("th", { textContent, scope: "col" })));
  for (const cells of rows) {
    const row = body.insertRow();
    for (const cell of cells) row.insertCell().append(cell);
  }
}

function showColumns() {
  const choices = CHOICES[job()];
  picks = [];
  fillTable(byId("columns"), ["Column", ...Object.values(choices)], columns.filter((column) => column.trim()).map((column) => [column,
    ...Object.entries(choices).map(([use, label]) => checkbox(column, use, label))]));
  byId("order-label").hidden = job() === "sort";
  showKeys();
}

function checkbox(column, use, label) {
  const box = element("input", { type: "checkbox", value: use, ariaLabel: `${label}: ${column}` });
  const rivals = [["asc", "desc"], TYPES].find((uses) => uses.includes(use))?.filter((other) => other !== use) ?? [];
  box.onchange = () => {
    picks.filter((pick) => pick.column === column && rivals.includes(pick.use)).forEach((pick) => pick.box.checked = false);
    picks = [...picks, { column, use, box }].filter((pick) => pick.box.checked);
    showKeys();
  };
  return box;
}

const keys = () => picks.filter(({ use }) => ["by", "asc", "desc"].includes(use));

function showKeys() {
  const none = job() === "sort" ? "Tick the columns to sort by, the most important first." : "With no key, the file is one group.";
  byId("keys").textContent = keys().length ? `Keys: ${keys().map(({ column }) => column).join(", then ")}` : none;
  const chosen = byId("order").value;
  const results = [...picks.map(({ column, use }) => use === "by" ? column : `${column}_${use}`), "count"];
  byId("order").replaceChildren(new Option("as first seen", ""), ...results.flatMap((name) =>
    [["desc", "greatest"], ["asc", "least"]].map(([way, words]) => new Option(`${name}, ${words} first`, `${name}:${way}`, false, chosen === `${name}:${way}`))));
}

function query() {
  const typeOf = (column) => picks.filter((pick) => pick.column === column && TYPES.includes(pick.use)).map(({ use }) => `:${use}`).join("");
  const parameters = job() === "sort"
    ? keys().map(({ column, use }) => ["by", `${column}${typeOf(column)}:${use}`])
    : picks.map(({ column, use }) => [use, column]);
  if (job() !== "sort" && byId("order").value) parameters.push(["order", byId("order").value]);
  if (byId("limit").value) parameters.push(["limit", byId("limit").value]);
  if (byId("spreadsheet").checked) parameters.push(["spreadsheet", "true"]);
  return new URLSearchParams([...parameters, ...readingOptions()]);
}

function showProgress(share, done) {
  byId("uploading").hidden = false;
  byId("progress").value = share;
  byId("phase").textContent = done ?? (share < 1 ? `Uploading, ${Math.floor(share * 100)}%` : "Working…");
}

async function run(signal) {
  const started = performance.now();
  const name = `${file.name.replace(/\.(gz|zip)$/i, "").replace(/\.\w+$/, "")}-${job() === "sort" ? "sorted" : "grouped"}.csv`;
  showProgress(0);
  const { csv, usedBytes, textKeys } = await send(job(), query(), file, signal, showProgress);
  const { rows, whole } = await firstRows(csv, PREVIEW_ROWS);
  signal.throwIfAborted();
  showProgress(1, `Done in ${((performance.now() - started) / 1000).toFixed(2)} s`);
  fillTable(byId("preview"), rows[0] ?? [], rows.slice(1));
  Object.assign(byId("warning"), { hidden: textKeys.length === 0, textContent: textKeys.map(({ column, cell }) =>
    `${column} was sorted as text, because of cells such as “${cell}”. If that stands for no value, enter it under “Also missing”.`).join(" ") });
  const shown = Math.max(rows.length - 1, 0);
  byId("more").textContent = whole ? `Rows: ${shown}` : `These are the first ${shown} rows. The download has them all.`;
  byId("cost").textContent = `The result is ${size(csv.size)}.` + (isNaN(usedBytes) ? "" : ` It took ${size(usedBytes)} of arena memory.`);
  URL.revokeObjectURL(byId("download").href);
  Object.assign(byId("download"), { href: URL.createObjectURL(csv), download: name });
  byId("result").hidden = false;
}

byId("file").onchange = (event) => open(event.target.files[0]);
byId("sample").onclick = async () => {
  document.querySelector("[name=job][value=aggregate]").checked = true;
  byId("reading").querySelectorAll("[name]").forEach((input) => input.value = "");
  columns = [];
  open(new File([await (await fetch("orders.csv")).blob()], "orders.csv"), (signal) => {
    for (const label of ["Group by: state", "Sum: amount"]) document.querySelector(`[aria-label="${label}"]`).click();
    byId("order").value = "amount_sum:desc";
    return run(signal);
  });
};
// The actuator may be on a port of its own.
fetch("actuator/arena/upstream").then((reply) => byId("live").hidden = !reply.ok, () => {});
byId("reading").onchange = () => open(file);
byId("run").onclick = () => attempt(run);
document.querySelector("fieldset").onchange = showColumns;
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  byId("file").value = "";
  open(event.dataTransfer.files[0]);
};
