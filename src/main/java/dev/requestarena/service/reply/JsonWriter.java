package dev.requestarena.service.reply;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.requestarena.service.csv.Words;

/**
 * Writes an array of objects, one to a line.
 */
final class JsonWriter extends TableWriter {

	private static final byte[] NULL = "null".getBytes(StandardCharsets.UTF_8);

	private final List<byte[]> names;

	private int column;

	private boolean hasRows;

	JsonWriter(List<String> columns, OutputStream out) throws IOException {
		super(out);
		this.names = distinct(columns).stream().map((name) -> {
			byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
			return Arrays.copyOf(bytes, bytes.length + Long.BYTES);
		}).toList();
		put('[');
	}

	/** Numbers a repeated name, as most parsers would keep only one of its values. */
	private static List<String> distinct(List<String> columns) {
		Set<String> taken = new HashSet<>(columns);
		Map<String, Integer> uses = new HashMap<>();
		List<String> names = new ArrayList<>();
		for (String column : columns) {
			String name = column;
			if (uses.putIfAbsent(column, 1) != null) {
				do {
					name = column + "_" + uses.merge(column, 1, Integer::sum);
				}
				while (!taken.add(name));
			}
			names.add(name);
		}
		return names;
	}

	@Override
	public void text(byte[] bytes, int from, int to) throws IOException {
		beginCell();
		string(bytes, from, to);
	}

	private void string(byte[] bytes, int from, int to) throws IOException {
		put('"');
		int written = from;
		int at = from;
		while (at < to) {
			long word = Words.get(bytes, at);
			long special = Words.equalTo(word, '"') | Words.equalTo(word, '\\') | Words.below(word, ' ');
			at += Words.first(special);
			if (special != 0 && at < to) {
				put(bytes, written, at);
				int shortForm = "\"\\\n\r\t".indexOf(bytes[at]);
				put('\\');
				put((shortForm >= 0) ? "\"\\nrt".charAt(shortForm) : 'u');
				for (int shift = 12; shortForm < 0 && shift >= 0; shift -= 4) {
					put(Character.forDigit((bytes[at] >> shift) & 0xF, 16));
				}
				written = ++at;
			}
		}
		put(bytes, written, to);
		put('"');
	}

	@Override
	public void missing() throws IOException {
		beginCell();
		put(NULL);
	}

	@Override
	void beginCell() throws IOException {
		if (this.hasRows || this.column > 0) {
			put(',');
		}
		if (this.column == 0) {
			put('\n');
			put('{');
		}
		byte[] name = this.names.get(this.column++);
		string(name, 0, name.length - Long.BYTES);
		put(':');
	}

	@Override
	public void endRow() throws IOException {
		put('}');
		this.column = 0;
		this.hasRows = true;
	}

	@Override
	public void finish() throws IOException {
		if (this.hasRows) {
			put('\n');
		}
		put(']');
		put('\n');
		super.finish();
	}

}
