// Charts of the last two minutes. Each sample has a time.
const WINDOW_MILLIS = 120_000;
const PLOT = { left: 64, right: 1196, top: 16, bottom: 208 };

function record(samples, figures) {
  const time = performance.now();
  samples.push({ time, ...figures });
  while (time - samples[0].time > WINDOW_MILLIS) samples.shift();
}

// Clears a chart, draws its grid up to top, and returns the ways to draw on it.
function startChart(id, samples, top) {
  const chart = byId(id);
  const now = samples.at(-1).time;
  const x = (time) => PLOT.right - (now - time) / WINDOW_MILLIS * (PLOT.right - PLOT.left);
  const y = (value) => PLOT.bottom - value / top * (PLOT.bottom - PLOT.top);
  const curve = (value) => samples.map((s) => `${x(s.time)},${y(value(s))}`).join(" ");
  const draw = (tag, attributes, text = "") => {
    const shape = document.createElementNS(chart.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
    shape.textContent = text;
    chart.append(shape);
  };
  const level = (style, value) => draw("polyline", { class: style, points: `${PLOT.left},${y(value)} ${PLOT.right},${y(value)}` });
  chart.replaceChildren();
  for (let quarter = 0; quarter <= 4; quarter++) {
    const ago = WINDOW_MILLIS * quarter / 4;
    level("grid", top * quarter / 4);
    draw("text", { x: PLOT.left - 8, y: y(top * quarter / 4) + 4 }, bytes(top * quarter / 4));
    draw("text", { x: x(now - ago), y: PLOT.bottom + 18 }, ago ? `−${ago / 1000} s` : "now");
  }
  return {
    level,
    line: (style, value) => draw("polyline", { class: style, points: curve(value) }),
    area: (style, value) => draw("polygon", { class: style, points: `${x(samples[0].time)},${y(0)} ${curve(value)} ${x(now)},${y(0)}` }),
    note: (text) => draw("text", { x: PLOT.right, y: PLOT.top - 5 }, text),
    rises: (style, counter) => samples.filter((s, i) => i > 0 && counter(s) > counter(samples[i - 1]))
      .forEach((s) => draw("circle", { class: style, cx: x(s.time), cy: PLOT.top, r: 4 })),
  };
}
