// The heap guard's sections, which stay hidden while the guard is off.
const heapSamples = [];

function showGuard(guard) {
  for (const section of document.querySelectorAll(".guard")) section.hidden = !guard;
  if (!guard) return;
  record(heapSamples, { heap: guard.afterCollectionBytes, stopped: guard.stopped });
  byId("guard-level").textContent = `${bytes(guard.afterCollectionBytes)} against a threshold of ${bytes(guard.thresholdBytes)}. `
    + `Requests stopped: ${count(guard.stopped)}. Collections started by the guard: ${count(guard.collections)}.`;
  const chart = startChart("guard-chart", heapSamples, guard.maxBytes);
  chart.area("in-use", (s) => s.heap);
  chart.level("limit", guard.thresholdBytes);
  chart.rises("refusal", (s) => s.stopped);
  fillTable("guard-routes", guard.routes, "No request has ended yet.", {
    Route: (r) => r.route, Requests: (r) => count(r.count), Largest: (r) => bytes(r.largestBytes), Total: (r) => bytes(r.totalBytes),
  });
  fillTable("guard-stops", guard.stops, "None.", {
    Route: (s) => s.route, Status: (s) => s.status, While: (s) => s.description, Stops: (s) => count(s.count),
  });
}
