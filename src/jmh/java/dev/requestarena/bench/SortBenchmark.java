package dev.requestarena.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Sorts by the amount, from the file's bytes to the reply's. */
@State(Scope.Thread)
public class SortBenchmark {

	private static final Sorting JOB = Sorting.by(CsvUpload.AMOUNT + ":num");

	private final TableService service = new TableService();

	private CsvUpload upload;

	@Setup
	public void prepare(CsvUpload upload) {
		this.upload = upload;
	}

	@Benchmark
	public void arena() throws IOException {
		try (Request request = new Request()) {
			this.service.sort(JOB, TableOptions.DEFAULTS, this.upload.file(), this.upload.newReply(),
					request.allocator());
		}
	}

	@Benchmark
	public void fastCsv() throws IOException {
		HeapTables.sort(this.upload.file(), CsvUpload.AMOUNT, this.upload.newReply());
	}

	@TearDown
	public void check() throws IOException {
		String reply = this.upload.lastReply();
		Results.checkEqual("The sort", reference(), reply);
	}

	/**
	 * Sorts whole lines, which for the largest file needs far less heap than the peer.
	 */
	private String reference() {
		record Line(BigDecimal amount, String text) {
		}
		List<String> lines = new String(this.upload.bytes, StandardCharsets.UTF_8).replace("\"", "").lines().toList();
		return lines.stream()
			.skip(1)
			.map((text) -> new Line(new BigDecimal(text.substring(text.lastIndexOf(',') + 1)), text))
			.sorted(Comparator.comparing(Line::amount))
			.map(Line::text)
			.collect(Collectors.joining("\n", lines.getFirst() + "\n", "\n"));
	}

}
