package dev.requestarena.service;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.Syntax;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.date.DateOrder;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Each reading option gives the same answer wherever the edges of the buffer fall. */
class ManyBuffersTest {

	private static final long NONE = CsvOptions.NOT_GIVEN;

	private static final Syntax COMMENTS = new Syntax(null, false, "//");

	private static final Charset WESTERN = Charset.forName("windows-1252");

	static Stream<Form> forms() {
		return Stream.of(new Form("k,v\n", "café7,7\n", "Total,140000\n", csv(null, 0, false, 0, 1, Syntax.USUAL)),
				new Form("k,v\r\n", "café7,7\r\n// é\r\n", "\"é\r\n\r\n,,\r\n// x\r\nend",
						csv(null, 0, false, 0, 2, COMMENTS)),
				new Form("k,v\r", "\"café7\",\"7\"\r", "note\r".repeat(100), csv(null, 0, false, 0, 100, Syntax.USUAL)),
				new Form("é\n".repeat(300) + "k,v\n", "café7,7\n", "", csv(null, 301, false, 0, NONE, Syntax.USUAL)),
				new Form("", "café7;7\n", "", csv(null, CsvOptions.NO_HEADER, false, 0, NONE, Syntax.USUAL)),
				new Form("k,v\n" + "é,kg\n".repeat(300), "café7,7\n", "", csv(null, 0, false, 300, NONE, Syntax.USUAL)),
				new Form("k,v,w\n", "café7,7\n", "", csv(null, 0, true, 0, NONE, Syntax.USUAL)),
				new Form("k  v\n", " café7   7 \n", "", csv(' ', 0, false, 0, NONE, Syntax.USUAL)),
				new Form("sep=|\nk|v\n", "café7|7\nk|v\n", "", CsvOptions.DETECT),
				new Form("k, v\n", "café7, 7\n", "", CsvOptions.DETECT),
				new Form("k\tv\tw\n", "café7\t7\t\"é\n", "",
						csv('\t', 0, false, 0, NONE, new Syntax(false, false, ""))),
				new Form("k,v,w\n", "café7,7,\"é\r\n\"\"\"\n", "",
						csv(null, 0, false, 0, NONE, new Syntax(true, false, ""))),
				new Form("k,v,w,x\n", "café7,7,\\,\\\r\n\\\\,\"\\\"\\n\"\n", "",
						csv(null, 0, false, 0, NONE, new Syntax(null, true, ""))));
	}

	private static CsvOptions csv(Character delimiter, long header, boolean ragged, long skip, long footer,
			Syntax syntax) {
		return new CsvOptions(null, delimiter, header, ragged, skip, footer, syntax, false);
	}

	private static Tables tables(int bufferBytes, TableOptions options) {
		return new Tables(new TableService(new CsvLimits(1 << 24, 1 << 20, 1 << 20, 99, bufferBytes), 9), options);
	}

	@ParameterizedTest
	@MethodSource("forms")
	void everyRowIsReadOnce(Form form) {
		List<String> names = form.top.isEmpty() ? List.of("1", "2") : List.of("k", "v");
		Aggregation sum = Aggregation.groupBy(names.get(0)).with(Operation.SUM, names.get(1));
		for (int buffer : new int[] { 64, 65, 67, 101, CsvLimits.DEFAULTS.bufferBytes() }) {
			int rows = (buffer > 1000) ? 20_000 : 200;
			String text = form.top + form.row.repeat(rows) + form.bottom;
			Tables tables = tables(buffer, new TableOptions(form.csv, null, ReplyFormat.CSV));
			for (byte[] file : List.of(Tables.utf8(text), text.getBytes(WESTERN),
					Tables.gzip(text.getBytes(StandardCharsets.UTF_16)))) {
				assertThat(tables.aggregate(file, sum)).endsWith("_sum\ncafé7," + rows + "," + 7 * rows + "\n");
			}
			assertThat(tables.sort(text, names.get(1)).lines().filter((line) -> line.startsWith("café7,7")).count())
				.isEqualTo(rows);
		}
	}

	@Test
	void theOptionsForCellsHoldToTheLastRow() {
		Charset charset = Charset.forName("Shift_JIS");
		byte[] file = ("k;v;d\n" + "東京;1.200;24/01/02\n東京;-9,0;?\n".repeat(5000) + "東京;1;23/12/31\n").getBytes(charset);
		TableOptions options = new TableOptions(new CsvOptions(charset, null, 0, false), DecimalMark.COMMA,
				ReplyFormat.CSV, DateOrder.YMD, new Missing(List.of("-9", "?")));
		for (int buffer : new int[] { 67, CsvLimits.DEFAULTS.bufferBytes() }) {
			assertThat(tables(buffer, options).aggregate(file,
					Aggregation.groupBy("k").with(Operation.SUM, "v").with(Operation.MIN, "d")))
				.endsWith("東京,10001,6000001,23/12/31\n");
			assertThat(tables(buffer, options).sort(file, Sorting.by("d:date").first(1))).endsWith("東京,1,23/12/31\n");
		}
	}

	@Test
	void aFooterHasALimitButTheRowsAboveItMayBeLong() {
		Tables tables = Tables.DEFAULT.with(csv(null, 0, false, 0, 1, Syntax.USUAL));
		String row = "x".repeat(200_000) + ",1\n";
		assertThat(tables.aggregate("k,v\n" + row + row + "end", Aggregation.groupBy())).isEqualTo("count\n2\n");
		Tables.assertRefused(() -> tables.sort("k,v\n" + row + row, "v"), TableException.Kind.BAD_PARAMETER, "footer",
				"65536");
	}

	/** A file of a row many times over. */
	record Form(String top, String row, String bottom, CsvOptions csv) {

		@Override
		public String toString() {
			return this.csv.toString();
		}

	}

}
