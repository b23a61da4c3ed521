package dev.requestarena.service;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.GZIPOutputStream;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.TestResource;
import dev.requestarena.service.csv.CsvOptions;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.table.Aggregation;
import dev.requestarena.service.table.Sorting;
import dev.requestarena.service.table.TableOptions;
import dev.requestarena.service.table.TableService;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/** Calls the service layer over dirty memory, and fails on any leak. */
record Tables(TableService service, TableOptions options) {

	static final Tables DEFAULT = new Tables(new TableService(), TableOptions.DEFAULTS);

	Tables with(CsvOptions csv) {
		return new Tables(this.service, new TableOptions(csv, this.options.decimal(), this.options.format()));
	}

	Tables with(Charset charset) {
		return with(new CsvOptions(charset, null, 0, false));
	}

	Tables with(DecimalMark decimal) {
		return new Tables(this.service, new TableOptions(this.options.csv(), decimal, this.options.format()));
	}

	Tables with(ReplyFormat format) {
		return new Tables(this.service, new TableOptions(this.options.csv(), this.options.decimal(), format,
				this.options.dates(), this.options.missing()));
	}

	String aggregate(String file, Aggregation aggregation) {
		return aggregate(utf8(file), aggregation);
	}

	String aggregate(byte[] file, Aggregation aggregation) {
		return run(file, (in, out, allocator) -> this.service.aggregate(aggregation, this.options, in, out, allocator));
	}

	String sort(String file, String... keys) {
		return sort(utf8(file), Sorting.by(keys));
	}

	String sort(byte[] file, Sorting sorting) {
		return run(file, (in, out, allocator) -> this.service.sort(sorting, this.options, in, out, allocator));
	}

	private static String run(byte[] file, Call call) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (TestResource resource = new TestResource()) {
			resource.scribble(true);
			call.run(new ByteArrayInputStream(file), out, PolymorphicAllocator.of(resource));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		catch (TableException ex) {
			assertThat(ex.getSuppressed()).as("leaks").isEmpty();
			assertThat(out.size()).as("bytes written before a refusal").isZero();
			throw ex;
		}
		return out.toString(StandardCharsets.UTF_8);
	}

	/** Asserts that a file is refused at a line, with these words. */
	static TableException assertMalformed(ThrowingCallable call, long line, String... words) {
		TableException refusal = assertRefused(call, TableException.Kind.MALFORMED, words);
		assertThat(refusal.members()).containsEntry("line", line);
		return refusal;
	}

	static TableException assertRefused(ThrowingCallable call, TableException.Kind kind, String... words) {
		TableException refusal = catchThrowableOfType(TableException.class, call);
		assertThat(refusal).isNotNull().hasMessageContainingAll(words);
		assertThat(refusal.kind()).isEqualTo(kind);
		return refusal;
	}

	/** Reads CSV with FastCSV. */
	static List<List<String>> parse(String csv) {
		return CsvReader.builder().ofCsvRecord(csv).stream().map(CsvRecord::getFields).toList();
	}

	static byte[] utf8(String text) {
		return text.getBytes(StandardCharsets.UTF_8);
	}

	static byte[] gzip(byte[] bytes) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
			zip.write(bytes);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return out.toByteArray();
	}

	private interface Call {

		void run(InputStream in, OutputStream out, PolymorphicAllocator<Byte> allocator) throws IOException;

	}

}
