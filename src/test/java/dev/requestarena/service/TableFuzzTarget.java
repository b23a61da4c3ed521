package dev.requestarena.service;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.Syntax;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.date.DateOrder;
import dev.requestarena.service.number.Missing;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.SortKey;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The target of the {@code fuzz} profile. Any input must give a valid reply or a refusal,
 * and leak nothing. Four bytes choose the options, and the rest is the file.
 */
public final class TableFuzzTarget {

	private static final TableService SERVICE = new TableService(new CsvLimits(1 << 18, 50_000, 40_000, 300), 8);

	/** Even a short input spans several buffers of these. */
	private static final List<TableService> SMALL_BUFFERS = IntStream.of(64, 71, 100, 257)
		.mapToObj((bytes) -> new TableService(new CsvLimits(1 << 18, 50_000, 40_000, 300, bytes), 8))
		.toList();

	private static final List<String> CHARSETS = List.of("UTF-8", "UTF-16LE", "Shift_JIS");

	private static final Aggregation AGGREGATION = Aggregation.groupBy("a")
		.with(Operation.MEAN, "b")
		.with(Operation.MIN, "b")
		.with(Operation.DISTINCT, "b");

	private static final Aggregation TOP = new Aggregation(List.of("a"),
			Aggregation.groupBy().with(Operation.MAX, "b").measures(),
			List.of(SortKey.parse("b_max:desc"), SortKey.parse("a")), 3);

	private TableFuzzTarget() {
	}

	public static void fuzzerTestOneInput(byte[] input) {
		if (input.length < 4) {
			return;
		}
		int flags = input[0] & 0xFF;
		int mode = input[1] & 0xFF;
		Charset charset = (flags % 8 < CHARSETS.size()) ? Charset.forName(CHARSETS.get(flags % 8)) : null;
		int syntax = input[2] & 0xFF;
		int rows = input[3] & 0xFF;
		CsvOptions csv = new CsvOptions(charset,
				((flags & 8) == 0) ? null : Character.valueOf((flags < 128) ? ';' : ' '),
				((rows & 64) != 0) ? CsvOptions.NO_HEADER : (flags >> 4) & 3, (flags & 64) != 0, rows & 1,
				((rows >> 1) & 3) - 1, new Syntax(((syntax & 1) != 0) ? (syntax & 2) != 0 : null, (syntax & 4) != 0,
						((syntax & 8) != 0) ? "#" : ""),
				(syntax & 16) != 0);
		Tables tables = new Tables((mode >= 240) ? SERVICE : SMALL_BUFFERS.get((mode >> 3) & 3),
				new TableOptions(csv, null, ReplyFormat.CSV,
						((syntax & 32) == 0) ? null : (syntax < 128) ? DateOrder.MDY : DateOrder.YMD,
						new Missing(((syntax & 64) != 0) ? List.of("9") : List.of())));
		String key = ((rows & 8) != 0) ? "b:date" : "b:num";
		byte[] file = file(Arrays.copyOfRange(input, 4, input.length), mode);
		try {
			switch (mode & 3) {
				case 0 -> JsonMapper.shared()
					.readTree(tables.with(ReplyFormat.JSON).aggregate(file, ((rows & 16) != 0) ? TOP : AGGREGATION));
				case 1 -> JsonMapper.shared().readTree(tables.with(ReplyFormat.JSON).sort(file, Sorting.by("b", "a")));
				case 2 -> tables.with(ReplyFormat.SPREADSHEET).aggregate(file, Aggregation.groupBy());
				default -> assertThat(tables.sort(file, Sorting.by(key, "a:text:desc")))
					.startsWith(tables.sort(file, Sorting.by(key, "a:text:desc").first(3)));
			}
			if (csv.headerLine() == 1 && csv.delimiter() != null) {
				// With nothing to detect, the size of the buffer changes no answer.
				assertThat(tables.sort(file, Sorting.by("a")))
					.isEqualTo(new Tables(SERVICE, tables.options()).sort(file, Sorting.by("a")));
			}
		}
		catch (TableException ex) {
			assertThat(ex.kind()).isNotEqualTo(TableException.Kind.BUSY);
		}
	}

	/** Some modes add a header, and some move the input to the edge of a buffer. */
	private static byte[] file(byte[] body, int mode) {
		String padding = (mode >= 240) ? ("x".repeat(2043) + ",1\n").repeat(16) : "";
		byte[] head = Tables.utf8(((mode & 4) != 0) ? "a,b\n" + padding : "");
		byte[] file = Arrays.copyOf(head, head.length + body.length);
		System.arraycopy(body, 0, file, head.length, body.length);
		return file;
	}

}
