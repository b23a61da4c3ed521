package dev.requestarena.service.reply;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

import dev.requestarena.service.csv.Words;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV. For one thread and one reply.
 */
public final class CsvWriter extends TableWriter {

	private final @Nullable Formulas formulas;

	private boolean inRow;

	CsvWriter(List<String> columns, OutputStream out, boolean spreadsheet) throws IOException {
		super(out);
		this.formulas = spreadsheet ? new Formulas() : null;
		if (spreadsheet) {
			put("\uFEFF".getBytes(StandardCharsets.UTF_8));
		}
		for (String column : columns) {
			text(column);
		}
		endRow();
	}

	/** Tells whether a cell holds a comma, a quote or a line end. */
	public static boolean needsQuotes(byte[] bytes, int from, int to) {
		for (int at = from; at < to; at += Long.BYTES) {
			long word = Words.get(bytes, at);
			long found = Words.equalTo(word, ',') | Words.equalTo(word, '"') | Words.equalTo(word, '\n')
					| Words.equalTo(word, '\r');
			if (found != 0) {
				return at + Words.first(found) < to;
			}
		}
		return false;
	}

	@Override
	public void text(byte[] bytes, int from, int to) throws IOException {
		beginCell();
		boolean formula = this.formulas != null && this.formulas.isFormula(bytes, from, to);
		boolean quoted = needsQuotes(bytes, from, to) || (this.formulas != null && Formulas.maySplit(bytes, from, to));
		if (quoted) {
			put('"');
		}
		if (formula) {
			put('\'');
		}
		if (!quoted) {
			put(bytes, from, to);
			return;
		}
		for (int at = from; at < to; at++) {
			put(bytes[at]);
			if (bytes[at] == '"') {
				put('"');
			}
		}
		put('"');
	}

	@Override
	public boolean csvRow(byte[] bytes, int length) throws IOException {
		if (this.formulas != null) {
			return false;
		}
		put(bytes, 0, length);
		endRow();
		return true;
	}

	@Override
	public void missing() throws IOException {
		beginCell();
	}

	@Override
	void beginCell() throws IOException {
		if (this.inRow) {
			put(',');
		}
		this.inRow = true;
	}

	@Override
	public void endRow() throws IOException {
		put('\n');
		this.inRow = false;
	}

}
