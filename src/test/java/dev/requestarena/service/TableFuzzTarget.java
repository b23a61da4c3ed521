package dev.requestarena.service;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

import dev.requestarena.service.csv.CsvLimits;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The target of the {@code fuzz} profile. Any input must give a valid reply or a refusal,
 * and leak nothing. Two bytes choose the options, and the rest is the file.
 */
public final class TableFuzzTarget {

	private static final TableService SERVICE = new TableService(new CsvLimits(1 << 18, 50_000, 40_000, 300), 8);

	private static final List<String> CHARSETS = List.of("UTF-8", "UTF-16LE", "Shift_JIS");

	private static final Aggregation AGGREGATION = Aggregation.groupBy("a")
		.with(Operation.MEAN, "b")
		.with(Operation.MIN, "b")
		.with(Operation.DISTINCT, "b");

	private TableFuzzTarget() {
	}

	public static void fuzzerTestOneInput(byte[] input) {
		if (input.length < 2) {
			return;
		}
		int flags = input[0] & 0xFF;
		int mode = input[1] & 0xFF;
		Charset charset = (flags % 8 < CHARSETS.size()) ? Charset.forName(CHARSETS.get(flags % 8)) : null;
		Tables tables = new Tables(SERVICE, TableOptions.DEFAULTS)
			.with(new CsvOptions(charset, ((flags & 8) != 0) ? ';' : null, (flags >> 4) & 3, (flags & 64) != 0));
		byte[] file = file(Arrays.copyOfRange(input, 2, input.length), mode);
		try {
			switch (mode & 3) {
				case 0 -> JsonMapper.shared().readTree(tables.with(ReplyFormat.JSON).aggregate(file, AGGREGATION));
				case 1 -> JsonMapper.shared().readTree(tables.with(ReplyFormat.JSON).sort(file, Sorting.by("b", "a")));
				case 2 -> tables.with(ReplyFormat.SPREADSHEET).aggregate(file, Aggregation.groupBy());
				default -> assertThat(tables.sort(file, Sorting.by("b:num", "a:text:desc")))
					.startsWith(tables.sort(file, Sorting.by("b:num", "a:text:desc").first(3)));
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
