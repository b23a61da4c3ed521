// The page's client for the table service.
const HEAD_BYTES = 2 * 1024 * 1024;
const PREVIEW_BYTES = 512 * 1024;

/** Posts a file. Resolves with the reply, or rejects with an error that has the problem's members. */
export async function send(job, query, file, signal, onProgress) {
  const magic = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  signal.throwIfAborted();
  // Only XMLHttpRequest reports an upload's progress.
  const request = new XMLHttpRequest();
  request.open("POST", `v1/tables/${job}?${query}`);
  request.responseType = "blob";
  request.setRequestHeader("Content-Type", "text/csv");
  if (magic[0] === 0x1f && magic[1] === 0x8b) request.setRequestHeader("Content-Encoding", "gzip");
  request.upload.onprogress = (event) => onProgress?.(event.loaded / (event.total || 1));
  signal.addEventListener("abort", () => request.abort());
  await new Promise((resolve, reject) => {
    request.onload = resolve;
    request.onabort = () => reject(signal.reason);
    request.onerror = () => reject(new Error("The connection failed before the reply was complete."));
    request.send(file);
  });
  if (request.status !== 200) {
    const problem = await request.response.text().then(JSON.parse).catch(() => ({}));
    throw Object.assign(new Error(problem.detail ?? `The service answered with status ${request.status}.`), { problem });
  }
  const textKeys = itemsOf(request.getResponseHeader("Sorted-As-Text") ?? "");
  const reading = readingOf(request.getResponseHeader("Read-As"));
  return { csv: request.response, reading, textKeys, usedBytes: Number(request.getResponseHeader("Arena-Used-Bytes") ?? NaN) };
}

// The headers are structured fields of RFC 9651, whose strings here never hold a quote.
const VALUE = `%?"[^"]*"|[\\w-]+`;
const valueOf = (text) => text.startsWith("%") ? decodeURIComponent(text.slice(2, -1)) : text.replaceAll('"', "");

function itemsOf(list) {
  return [...list.matchAll(RegExp(`(${VALUE})((?:;\\w+=(?:${VALUE}))*)`, "g"))].map(([, name, parameters]) => ({
    ...Object.fromEntries([...parameters.matchAll(RegExp(`;(\\w+)=(${VALUE})`, "g"))].map(([, key, value]) => [key, valueOf(value)])),
    name: valueOf(name),
  }));
}

function readingOf(dictionary) {
  return Object.fromEntries([...dictionary.matchAll(RegExp(`([\\w-]+)=(?:\\(((?:"[^"]*"|[^")])*)\\)|(${VALUE}))`, "g"))]
    .map(([, key, list, value]) => [key, list === undefined ? valueOf(value) : itemsOf(list)]));
}

/** Has the service read the header: its reply to an unknown column lists those that exist, and their first rows. */
export async function startOf(file, options, signal) {
  const query = new URLSearchParams([...options, ["by", `no such column ${Math.random()}`]]);
  try {
    await send("aggregate", query, file.slice(0, HEAD_BYTES), signal);
  } catch (error) {
    if (!error.problem?.columns) throw error;
    if (error.problem.columns.length > 0) return error.problem;
  }
  throw new Error("The file has no header row.");
}

/** Parses the first rows of a reply, which is always RFC 4180 with commas. */
export async function firstRows(csv, most) {
  const text = await csv.slice(0, PREVIEW_BYTES).text();
  const cell = /(?:"([^"]*(?:""[^"]*)*)"|([^",\r\n]*))(,|\r?\n)/y;
  const rows = [];
  let row = [];
  let parsed = 0;
  for (let match; rows.length <= most && (match = cell.exec(text)); parsed = cell.lastIndex) {
    row.push(match[1]?.replaceAll('""', '"') ?? match[2]);
    if (match[3] !== ",") {
      rows.push(row);
      row = [];
    }
  }
  return { rows, whole: csv.size <= PREVIEW_BYTES && parsed === text.length };
}
