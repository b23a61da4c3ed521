package dev.requestarena.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Operation;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Counts and sums by key, from the file's bytes to the reply's. */
@State(Scope.Thread)
public class AggregateBenchmark {

	private static final Aggregation JOB = Aggregation.groupBy(CsvUpload.KEY).with(Operation.SUM, CsvUpload.AMOUNT);

	private final TableService service = new TableService();

	@Benchmark
	public void arena(Checked checked) throws IOException {
		try (Request request = new Request()) {
			aggregate(checked.upload, request.allocator());
		}
	}

	@Benchmark
	public void overHeapArrays(Checked checked) throws IOException {
		aggregate(checked.upload, PolymorphicAllocator.of(new HeapResource()));
	}

	private void aggregate(CsvUpload upload, PolymorphicAllocator<Byte> allocator) throws IOException {
		this.service.aggregate(JOB, TableOptions.DEFAULTS, upload.file(), upload.newReply(), allocator);
	}

	@Benchmark
	public void fastCsv(Checked checked) throws IOException {
		HeapTables.aggregate(checked.upload.file(), CsvUpload.KEY, CsvUpload.AMOUNT, checked.upload.newReply());
	}

	@Benchmark
	public void fastCsvCallback(Checked checked) throws IOException {
		HeapTables.aggregateByCallback(checked.upload.file(), CsvUpload.KEY, CsvUpload.AMOUNT,
				checked.upload.newReply());
	}

	@Benchmark
	public void duckDb(DuckDb database) throws SQLException {
		database.statement.execute(database.query);
	}

	private static String reference(CsvUpload upload) throws IOException {
		HeapTables.aggregate(upload.file(), CsvUpload.KEY, CsvUpload.AMOUNT, upload.newReply());
		return upload.lastReply();
	}

	/** Compares the last reply with the reference, once the timing is over. */
	@State(Scope.Thread)
	public static class Checked {

		CsvUpload upload;

		@Setup
		public void prepare(CsvUpload upload) {
			this.upload = upload;
		}

		@TearDown
		public void check() throws IOException {
			String reply = this.upload.lastReply();
			Results.checkEqual("The aggregation", reference(this.upload), reply);
		}

	}

	/**
	 * DuckDB reads a file from the page cache and writes another. It is told the dialect
	 * and the types, and may return the groups in any order.
	 */
	@State(Scope.Thread)
	public static class DuckDb {

		Statement statement;

		String query;

		private Connection connection;

		private Path input;

		private Path output;

		@Setup
		public void open(CsvUpload upload) throws IOException, SQLException {
			Path memory = Path.of("/dev/shm");
			Path folder = Files.isWritable(memory) ? Files.createTempDirectory(memory, "bench")
					: Files.createTempDirectory("bench");
			this.input = Files.write(folder.resolve("upload.csv"), upload.bytes);
			this.output = folder.resolve("reply.csv");
			this.connection = DriverManager.getConnection("jdbc:duckdb:");
			this.statement = this.connection.createStatement();
			this.statement.execute("SET threads = 1; SET preserve_insertion_order = false");
			this.query = """
					COPY (SELECT customer, count(*) AS count, sum(amount) AS amount_sum
					FROM read_csv('%s', auto_detect = false, header = true, delim = ',', quote = '"', escape = '"',
					columns = {id: 'BIGINT', date: 'DATE', customer: 'VARCHAR', state: 'VARCHAR', product: 'VARCHAR',
					quantity: 'INTEGER', amount: 'DECIMAL(18,2)'})
					GROUP BY customer) TO '%s' (HEADER)""".formatted(this.input, this.output);
		}

		@TearDown
		public void checkAndClose(CsvUpload upload) throws IOException, SQLException {
			this.connection.close();
			String reply = Files.readString(this.output);
			for (Path path : List.of(this.input, this.output, this.input.getParent())) {
				Files.delete(path);
			}
			Results.checkEqual("DuckDB", reference(upload).lines().sorted().toList(), reply.lines().sorted().toList());
		}

	}

}
