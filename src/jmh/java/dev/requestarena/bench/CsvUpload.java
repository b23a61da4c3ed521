package dev.requestarena.bench;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

import dev.requestarena.service.BenchmarkFile;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The file that a CSV benchmark reads, and the buffer that takes its reply. */
@State(Scope.Thread)
public class CsvUpload {

	public static final String KEY = "customer";

	public static final String AMOUNT = "amount";

	@Param("200000")
	public int rows;

	@Param("50000")
	public int keys;

	@Param("false")
	public boolean quoted;

	byte[] bytes;

	private final ByteArrayOutputStream reply = new ByteArrayOutputStream();

	@Setup
	public void generate() {
		this.bytes = BenchmarkFile.generate(this.rows, this.keys, this.quoted);
	}

	InputStream file() {
		return new ByteArrayInputStream(this.bytes);
	}

	OutputStream newReply() {
		this.reply.reset();
		return this.reply;
	}

	String lastReply() {
		return this.reply.toString(StandardCharsets.UTF_8);
	}

}
