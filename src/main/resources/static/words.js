// Puts what the service says in the terms of the page. Everything here is plain text.
const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "pipes", " ": "spaces" };
const ORDERS = { dmy: " with the day first", mdy: " with the month first", ymd: " with the year first" };
const DOUBTS = {
  charset: () => "The encoding is a guess. If letters look wrong, enter the right one under “Charset”.",
  header: (line) => `Line ${line} was taken as the header, though it looks like the rows below. If it is data, enter 0 under “Header on line”.`,
  units: (line) => `Line ${line} was counted, though it has none of the values that the rows below have. If it holds units, enter 1 under “Rows to skip under it”.`,
  footer: (line) => `Line ${line} was counted, though it is the last and has empty cells. If it is a total or a note, add it to “Footer lines”.`,
  total: (line) => `Line ${line} was counted, though it is the sum of other rows. If it is a total, leave it out.`,
  year: () => "These dates could also have the year first. If they do, say so under “Dates”.",
  time: () => "Times of two parts were read as hours and minutes, not as minutes and seconds.",
};

const rows = (count) => `${Number(count).toLocaleString("en")} ${count === "1" ? "row" : "rows"}`;

export function describe(reading) {
  const columns = reading.columns.map(({ name, type, decimal, date }) => `“${name}” as ` +
    { text: "text", number: `numbers with a decimal ${decimal}`, date: `dates or times${ORDERS[date] ?? ""}` }[type]);
  if (reading.more) columns.push(`and ${reading.more} more`);
  return `As ${reading.charset} text, with ${DELIMITERS[reading.delimiter] ?? `“${reading.delimiter}”`} between fields and ` +
    `${reading.header === "0" ? "no header" : `the header on line ${reading.header}`}. ` +
    `Counted: ${rows(reading.rows)}. Left out: ${rows(reading["left-out"])}.` + (columns.length ? ` Columns: ${columns.join(", ")}.` : "");
}

export function warnings(reading, textKeys) {
  return [...(reading.doubts ?? []).map(({ name, line }) => DOUBTS[name](line)), ...textKeys.map(({ name, cell }) =>
    `“${name}” was sorted as text, because of cells such as “${cell}”.` +
    (/[1-9]/.test(cell) ? "" : " If that stands for no value, enter it under “Also missing”."))];
}

/** Rewords a refusal, which speaks of URL parameters, for the form. Returns the text, and the settings that it advises. */
export function reword(detail, form) {
  const field = (name) => form.querySelector(`[name="${name}"]`);
  const label = (name) => field(name).parentNode.firstChild.textContent.replace(/\(.*\)/, "").trim();
  const settings = [];
  const phrases = /(?<!\w)'.*?'(?!\w)|\b([a-z]+)=((?:[\w%+*.-]*[\w%+*-])?\.*?)(?=\.?(?:$|[\s,&]))(&?)|\b(?:[Tt]he )?([a-z]+(?:(?:, | or | and )[a-z]+)*) parameters?\b|\b[Pp]ass\b|add :text to its key|Add :num, :date or :text to/g;
  const text = detail.replace(phrases, (phrase, name, encoded, more, names) => {
    if (name && field(name)) {
      const value = new URLSearchParams(`v=${encoded}`).get("v");
      const shown = [...field(name).options ?? []].find((option) => option.value === value)?.text ?? value;
      settings.push({ field: field(name), value, text: `${label(name)}: ${shown}` });
      return `“${settings.at(-1).text}”${more && " and "}`;
    }
    if (names) return names.replace(/[a-z]+/g, (word) => field(word) ? `“${label(word)}”` : word);
    return { Pass: "Choose", pass: "choose", "add :text to its key": "tick “As text”", "Add :num, :date or :text to": "Tick a type for" }[phrase] ?? phrase;
  });
  return { text, settings };
}
