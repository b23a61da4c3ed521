package dev.requestarena.bench.report;

import java.util.List;
import java.util.Locale;

/** Draws each comparison's lead as a bar on a logarithmic axis. */
final class Chart {

	private static final int WIDTH = 940;

	private static final int ROW = 20;

	private static final int TOP = 52;

	/** Where a lead of 1 is drawn. */
	private static final int LEVEL = 560;

	private static final int PIXELS_PER_DOUBLING = 56;

	private final StringBuilder shapes = new StringBuilder();

	private Chart() {
	}

	static String svg(List<Comparison> comparisons) {
		Chart chart = new Chart();
		int y = TOP;
		String work = "";
		for (Comparison each : comparisons) {
			if (!each.work().equals(work)) {
				work = each.work();
				chart.text(12, y + 16, "font-weight='600'", work);
				y += ROW + 2;
			}
			chart.bar(each, y);
			y += ROW;
		}
		Chart grid = new Chart();
		grid.text(12, 20, "font-weight='600' font-size='14'",
				"How many times better Request Arena is than each peer. Below 1×, the peer is better.");
		for (double lead = 0.125; lead <= 64; lead *= 2) {
			grid.line(x(lead), TOP - 4, y, (lead == 1) ? "#777" : "#e3e3e3", 1);
			grid.text(x(lead), TOP - 8, "text-anchor='middle' fill='#555'",
					((lead < 1) ? "1/" + (int) (1 / lead) : "" + (int) lead) + "×");
		}
		return "<svg xmlns='http://www.w3.org/2000/svg' width='" + WIDTH + "' height='" + (y + 12)
				+ "' font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='#fff'/>\n"
				+ grid.shapes + chart.shapes + "</svg>\n";
	}

	private void bar(Comparison comparison, int y) {
		int end = x(comparison.lead().mean());

		text(28, y + 14, "", comparison.peer().replace("`", ""));
		this.shapes.append(String.format(Locale.ROOT, "<rect x='%d' y='%d' width='%d' height='14' fill='%s'/>\n",
				Math.min(end, LEVEL), y + 3, Math.max(Math.abs(end - LEVEL), 1),
				(end >= LEVEL) ? "#4a90c9" : "#e8923c"));

		text(Math.max(end, LEVEL) + 6, y + 14, "", Figure.rounded(comparison.lead().mean()) + "×");
	}

	private static int x(double lead) {
		return LEVEL + (int) Math.round(Math.log(Math.clamp(lead, 0.1, 64)) / Math.log(2) * PIXELS_PER_DOUBLING);
	}

	private void line(int x, int top, int bottom, String colour, int width) {
		this.shapes.append(String.format(Locale.ROOT, "<path d='M%d %dV%d' stroke='%s' stroke-width='%d'/>\n", x, top,
				bottom, colour, width));
	}

	private void text(int x, int y, String attributes, String text) {
		this.shapes.append(String.format(Locale.ROOT, "<text x='%d' y='%d' %s>%s</text>\n", x, y, attributes,
				text.replace("&", "&amp;").replace("<", "&lt;")));
	}

}
