package dev.requestarena.bench;

import java.io.IOException;

import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Sorts by the amount, from the file's bytes to the reply's. */
@State(Scope.Thread)
public class SortBenchmark {

	private static final Sorting JOB = Sorting.by(CsvUpload.AMOUNT + ":num");

	private final TableService service = new TableService();

	@Benchmark
	public void arena(CsvUpload upload) throws IOException {
		try (Request request = new Request()) {
			this.service.sort(JOB, TableOptions.DEFAULTS, upload.file(), upload.newReply(), request.allocator());
		}
	}

	@Benchmark
	public void fastCsv(CsvUpload upload) throws IOException {
		HeapTables.sort(upload.file(), CsvUpload.AMOUNT, upload.newReply());
	}

	@TearDown
	public void check(CsvUpload upload) throws IOException {
		String reply = upload.lastReply();
		fastCsv(upload);
		Results.checkEqual("The sort", upload.lastReply(), reply);
	}

}
