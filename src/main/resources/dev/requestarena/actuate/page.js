// Text from the server only ever goes into textContent.
const ENDPOINT = location.pathname.replace(/\/page\/?$/, "");
const POLL_MILLIS = 1000;
const samples = [];

const byId = (id) => document.getElementById(id);
const count = (n) => n.toLocaleString("en");
const age = (request) => `${(request.ageMillis / 1000).toFixed(1)} s`;

function bytes(n) {
  const units = ["B", "KB", "MB", "GB", "TB"];
  let unit = 0;
  for (; n >= 1024 && unit < units.length - 1; unit++) n /= 1024;
  return `${Number(n.toFixed(n < 100 ? 1 : 0))} ${units[unit]}`;
}

function fillTable(id, rows, whenEmpty, columns) {
  const table = byId(id);
  table.replaceChildren();
  if (rows.length === 0) {
    table.insertRow().append(Object.assign(document.createElement("th"), { textContent: whenEmpty }));
    return;
  }
  const body = table.createTBody();
  table.createTHead().insertRow().append(...Object.keys(columns)
    .map((name) => Object.assign(document.createElement("th"), { textContent: name, scope: "col" })));
  for (const row of rows) {
    const line = body.insertRow();
    for (const cell of Object.values(columns)) line.insertCell().textContent = cell(row);
  }
}

function showTiles({ requests, admission, spool, heap, outside, pool, upstream }) {
  const { overLimit, poolFull } = requests.refused;
  const texts = {
    "in-use": bytes(pool.inUseBytes), asked: `${bytes(requests.usedBytes)} asked for`,
    idle: bytes(pool.idleBytes), peak: `${bytes(upstream.peakBytes)} held at peak`,
    limit: bytes(upstream.limitBytes), reserved: `${bytes(pool.reservedBytes)} reserved`,
    heap: heap.limited ? `≈ ${bytes(heap.usedBytes)}` : "No limit",
    "heap-limit": heap.limited ? `of ${bytes(heap.limitBytes)}, ${count(heap.queued)} queued` : "arena.heap.limit is not set",
    active: count(requests.active), completed: `${count(requests.completed)} completed`,
    outside: bytes(outside.heldBytes), leaks: `${count(outside.leaks)} dropped unclosed`,
    spool: bytes(spool.memoryBytes + spool.fileBytes),
    "spool-disk": `${count(spool.bodies)} now, ${bytes(spool.fileBytes)} on disk`,
    queued: count(admission.queued), admitted: `${count(admission.admitted)} admitted`,
    refused: count(overLimit + poolFull), reasons: `${count(overLimit)} × 413, ${count(poolFull)} × 503`,
  };
  for (const [id, text] of Object.entries(texts)) byId(id).textContent = text;
}

function showTables({ requests, admission, pool, routes }) {
  fillTable("routes", Object.entries(routes).map(([name, route]) => ({ name, ...route })), "No request has allocated yet.", {
    Route: (r) => r.name, Requests: (r) => count(r.count),
    "Asked p50": (r) => bytes(r.usedBytes.p50), "Asked p99": (r) => bytes(r.usedBytes.p99),
    "Held p50": (r) => bytes(r.heldBytes.p50), "Held p99": (r) => bytes(r.heldBytes.p99), "Held max": (r) => bytes(r.heldBytes.max),
    "Over limit": (r) => count(r.refused.overLimit), "Pool full": (r) => count(r.refused.poolFull),
    "Per body byte": (r) => r.bytesPerBodyByte ?? "",
    Limit: (r) => bytes(r.limitBytes), Recommended: (r) => bytes(r.recommendedLimitBytes),
  });
  fillTable("live", requests.live, "None.", {
    Route: (r) => r.route, Age: age, Asked: (r) => bytes(r.usedBytes), Held: (r) => bytes(r.heldBytes), Limit: (r) => bytes(r.limitBytes),
  });
  fillTable("queue", admission.queue, "Empty.", { Route: (r) => r.route, Age: age, Wants: (r) => bytes(r.reservedBytes) });
  fillTable("classes", pool.sizeClasses, "No chunk has been taken yet.", {
    Chunk: (c) => bytes(c.blockBytes), "In use": (c) => count(c.inUse), Idle: (c) => count(c.idle),
    Hits: (c) => count(c.hits), Misses: (c) => count(c.misses),
  });
}

function showChart({ requests, pool, upstream: { limitBytes: limit } }) {
  record(samples, {
    inUse: pool.inUseBytes, idle: pool.idleBytes, reserved: pool.reservedBytes,
    refused: requests.refused.overLimit + requests.refused.poolFull,
  });
  const peak = Math.max(...samples.map((s) => s.inUse + Math.max(s.idle, s.reserved)));
  // On a large machine the limit dwarfs the use, so the scale follows the use until that is near.
  const top = peak * 8 >= limit ? limit : Math.min(limit, 2 ** Math.ceil(Math.log2(Math.max(peak * 1.2, 2 ** 16))));
  const chart = startChart("chart", samples, top);
  chart.area("idle", (s) => s.inUse + s.idle);
  chart.area("in-use", (s) => s.inUse);
  chart.line("reserved", (s) => s.inUse + s.reserved);
  if (top === limit) chart.level("limit", limit);
  else chart.note(`The limit, ${bytes(limit)}, is above this scale`);
  chart.rises("refusal", (s) => s.refused);
}

async function poll() {
  try {
    const reply = await fetch(location.origin + ENDPOINT,
      { headers: { Accept: "application/json" }, cache: "no-store", signal: AbortSignal.timeout(10_000) });
    if (!reply.ok) throw new Error(`status ${reply.status}`);
    const report = await reply.json();
    showTiles(report);
    showTables(report);
    showChart(report);
    showGuard(report.guard);
    Object.assign(byId("status"), { className: "", textContent: "Live" });
  } catch (error) {
    Object.assign(byId("status"), { className: "lost", textContent: `No answer (${error.message}). These figures are old.` });
  }
  setTimeout(poll, POLL_MILLIS);
}

poll();
