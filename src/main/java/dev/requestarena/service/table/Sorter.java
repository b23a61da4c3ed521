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
import dev.requestarena.service.number.DecimalMark;
import dev.requestarena.service.number.NumberColumn;
import dev.requestarena.service.reply.ReplyFormat;
import dev.requestarena.service.reply.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * One sort. Rows stay where they were first put in the arena, and only entries of sixteen
 * bytes move. Keys are worked out after the last row, when their types are certain.
 */
final class Sorter {

	/** Every mix of doubts in three keys. */
	private static final int MAX_HEAPS = 27;

	private final Sorting sorting;

	private final CsvReader reader;

	private final Workspace space;

	private final List<KeyColumn> keys;

	private final int width;

	private final FlatBytes rows;

	private final Entries entries;

	private final RowText text;

	/** Leaves out the last columns, for as long as they have no name and no content. */
	private int usedWidth;

	Sorter(Sorting sorting, CsvReader reader, @Nullable DecimalMark decimal, Workspace space) {
		this.sorting = sorting;
		this.reader = reader;
		this.space = space;
		this.keys = sorting.keys().stream().map((key) -> new KeyColumn(key, reader.header(), decimal)).toList();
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
		this.keys.forEach(KeyColumn::checkNumbers);
		NumberColumn.settle(this.keys.stream().filter((key) -> key.numeric).map((key) -> key.numbers).toList(),
				this.reader.delimiter());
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
					throw TableException.malformed(batch.line(row), "too many keys hold numbers such as 1,234, whose "
							+ "decimal mark is still in doubt. Pass decimal=point or decimal=comma.");
				}
				heap.offer(words, this.text.text, batch.line(row));
			}
		}
		heaps.values().forEach((heap) -> heap.copyTo(this.rows, this.entries, this.text));
		this.entries.sort(0, this.entries.size());
	}

	void write(ReplyFormat format, OutputStream reply) throws IOException {
		TableWriter writer = format.open(this.reader.header().names().subList(0, this.usedWidth), reply);
		int count = (int) Math.min(this.entries.size(), this.sorting.limit());
		RowFetcher fetcher = new RowFetcher(this.entries, this.rows);
		for (int from = 0; from < count; from += RowFetcher.BATCH) {
			int batch = Math.min(RowFetcher.BATCH, count - from);
			fetcher.prepare(from, batch);
			for (int i = 0; i < batch; i++) {
				fetcher.load(i, this.text);
				this.text.write(this.usedWidth, writer);
			}
		}
		writer.finish();
	}

}
