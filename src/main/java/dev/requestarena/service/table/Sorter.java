package dev.requestarena.service.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.requestarena.allocator.Store;
import dev.requestarena.container.FlatBytes;
import dev.requestarena.service.csv.CsvReader;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.number.CommaHints;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.reply.TableWriter;

/**
 * One sort. Rows stay where they were first put in the arena, and only entries of sixteen
 * bytes move. Keys are worked out after the last row, when their types are certain.
 */
final class Sorter {

	/** Every mix of doubts in a date and a number. */
	private static final int MAX_HEAPS = 400;

	private final Sorting sorting;

	private final CsvReader reader;

	private final Workspace space;

	private final List<KeyColumn> keys;

	private final List<NumberColumn> numbers;

	private final CommaHints commas;

	private final int width;

	private final FlatBytes rows;

	private final Entries entries;

	private final RowText text;

	/** Leaves out the last columns, for as long as they have no name and no content. */
	private int usedWidth;

	Sorter(Sorting sorting, CsvReader reader, TableOptions options, Workspace space) {
		this(sorting, reader, sorting.keys().stream().map((key) -> {
			int index = reader.header().indexOf(key.column());
			return new KeyColumn(key, index, reader.header().names().get(index), options);
		}).toList(), space);
	}

	Sorter(Sorting sorting, CsvReader reader, List<KeyColumn> keys, Workspace space) {
		this.sorting = sorting;
		this.reader = reader;
		this.space = space;
		this.keys = keys;
		this.numbers = keys.stream().map((key) -> key.numbers).toList();
		this.commas = new CommaHints(reader.delimiter());
		this.width = reader.header().names().size();
		this.usedWidth = reader.header().namedWidth();
		this.rows = space.strings();
		this.entries = new Entries(space);
		this.text = new RowText(this.width);
	}

	void read() throws IOException {
		if (this.sorting.isBounded()) {
			keepBestRows();
		}
		else {
			while (nextBatch()) {
				keepAll(this.reader.rows());
			}
		}
		this.keys.forEach(KeyColumn::settle);
		NumberColumn.settle(
				this.keys.stream().filter((key) -> key.type == SortKey.Type.NUMBER).map((key) -> key.numbers).toList(),
				this.commas.areFound());
		new RowOrder(this.entries, this.rows, this.text, this.keys, this.sorting.limit()).sort(0, this.entries.size(),
				0);
	}

	private boolean nextBatch() throws IOException {
		if (!this.reader.next()) {
			return false;
		}
		Rows batch = this.reader.rows();
		for (int i = 0; i < this.keys.size(); i++) {
			this.keys.get(i).observe(batch);
		}
		this.commas.observe(batch, this.numbers);
		for (int column = this.usedWidth; column < this.width; column++) {
			for (int row = 0; row < batch.count(); row++) {
				this.usedWidth = (batch.end(row, column) > batch.start(row, column)) ? column + 1 : this.usedWidth;
			}
		}
		return true;
	}

	private void keepAll(Rows batch) {
		for (int row = 0; row < batch.count(); row++) {
			if (batch.isVerbatim(row)) {
				this.entries.add(0, this.rows.add(batch.bytes(), batch.start(row, 0), batch.end(row, this.width - 1)));
			}
			else {
				this.text.set(batch, row);
				this.entries.add(0, this.rows.add(this.text.text.bytes, 0, this.text.text.size));
			}
		}
	}

	/**
	 * A row with a key such as 1,234 cannot be ranked against the others until its mark
	 * is known, so rows with the same doubts compete in a heap of their own.
	 */
	private void keepBestRows() throws IOException {
		Store blocks = new Store(this.space.pool());
		Map<String, BestRows> heaps = new HashMap<>();
		KeyWords words = new KeyWords(this.keys);
		Rows batch = this.reader.rows();
		while (nextBatch()) {
			for (int row = 0; row < batch.count(); row++) {
				this.text.set(batch, row);
				words.encode(this.text, Integer.MAX_VALUE);
				BestRows heap = heaps.get(words.doubts());
				if (heap == null) {
					heap = new BestRows(this.sorting.limit(), blocks, this.space.records(1));
					heaps.put(words.doubts(), heap);
				}
				if (heaps.size() > MAX_HEAPS) {
					throw TableException.malformed(batch.line(row),
							"too many keys hold numbers such as 1,234 or dates such as 1/2/2024, whose reading is still in doubt. "
									+ "Pass decimal=point or decimal=comma, and date=dmy or date=mdy.");
				}
				heap.offer(words, this.text.text, batch.line(row));
			}
		}
		heaps.values().forEach((heap) -> heap.copyTo(this.rows, this.entries, this.text));
		this.entries.sort(0, this.entries.size());
	}

	List<TextFallback> fallbacks() {
		return this.keys.stream().flatMap((key) -> key.fallback().stream()).toList();
	}

	void write(ReplyFormat format, OutputStream reply) throws IOException {
		TableWriter writer = format.open(this.reader.header().names().subList(0, this.usedWidth), reply);
		forEachRow((row) -> row.write(this.usedWidth, writer));
		writer.finish();
	}

	/** Passes on the sorted rows, up to the limit. */
	void forEachRow(RowAction action) throws IOException {
		int count = (int) Math.min(this.entries.size(), this.sorting.limit());
		RowFetcher fetcher = new RowFetcher(this.entries, this.rows);
		for (int from = 0; from < count; from += RowFetcher.BATCH) {
			int batch = Math.min(RowFetcher.BATCH, count - from);
			fetcher.prepare(from, batch);
			for (int i = 0; i < batch; i++) {
				fetcher.load(i, this.text);
				action.accept(this.text);
			}
		}
	}

	interface RowAction {

		void accept(RowText row) throws IOException;

	}

}
