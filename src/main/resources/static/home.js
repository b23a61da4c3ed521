// Names and cells from a file only ever go into textContent.
import { firstRows, send, startOf } from "./tables.js";
import { describe, reword, warnings } from "./words.js";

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
  .filter((input) => input.value)
  .flatMap(({ name, value }) => (name === "missing" ? value.split("|") : [value]).map((each) => [name, each]));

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
    const { text, settings } = reword(error.message, byId("reading"));
    byId("error").replaceChildren(element("p", { textContent: text }), ...settings.map((setting) =>
      element("button", { textContent: setting.text, onclick: () => follow(setting) })));
    byId("error").hidden = false;
    if (error.problem?.status < 500 && error.problem.status !== 413) byId("reading").open = true;
  }
}

/** Takes a refusal's advice, and tries again if the same columns are still ticked. */
function follow({ field, value }) {
  field.value = field.name === "missing" && field.value ? `${field.value} | ${value}` : value;
  open(file, (signal) => picks.length > 0 && run(signal));
}

function open(chosen, then) {
  if (!chosen) return;
  file = chosen;
  byId("file-name").textContent = `${file.name} (${size(file.size)})`;
  byId("start").hidden = byId("choices").hidden = true;
  attempt(async (signal) => {
    const { columns: found, rows } = await startOf(file, readingOptions(), signal);
    signal.throwIfAborted();
    fillTable(byId("first-rows"), found.slice(0, rows[0]?.length), rows);
    if (JSON.stringify(found) !== JSON.stringify(columns)) {
      columns = found;
      showColumns();
    }
    byId("start").hidden = byId("choices").hidden = false;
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
  if (job() === "sort" && keys().length === 0) throw new Error("Tick “Ascending” or “Descending” for a column to sort by.");
  const started = performance.now();
  const name = `${file.name.replace(/\.(gz|zip)$/i, "").replace(/\.\w+$/, "")}-${job() === "sort" ? "sorted" : "grouped"}.csv`;
  showProgress(0);
  const { csv, usedBytes, reading, textKeys } = await send(job(), query(), file, signal, showProgress);
  const { rows, whole } = await firstRows(csv, PREVIEW_ROWS);
  signal.throwIfAborted();
  showProgress(1, `Done in ${((performance.now() - started) / 1000).toFixed(2)} s`);
  fillTable(byId("preview"), rows[0] ?? [], rows.slice(1));
  byId("read-as").textContent = describe(reading);
  byId("warning").replaceChildren(...warnings(reading, textKeys).map((textContent) => element("li", { textContent })));
  byId("warning").hidden = !byId("warning").hasChildNodes();
  const shown = Math.max(rows.length - 1, 0);
  byId("more").textContent = whole ? `Rows: ${shown}` : `These are the first ${shown} rows. The download has them all.`;
  byId("cost").textContent = `The result is ${size(csv.size)}.` + (isNaN(usedBytes) ? "" : ` It took ${size(usedBytes)} of arena memory.`);
  URL.revokeObjectURL(byId("download").href);
  Object.assign(byId("download"), { href: URL.createObjectURL(csv), download: name });
  byId("result").hidden = false;
}

byId("file").onchange = ({ target }) => {
  open(target.files[0]);
  // So that the same file can be chosen again, after a sample or an edit.
  target.value = "";
};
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
  open(event.dataTransfer.files[0]);
};
