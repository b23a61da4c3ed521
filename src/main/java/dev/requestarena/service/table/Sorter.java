package dev.requestarena.service.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.FlatRecords;
import dev.requestarena.memory.UnsynchronizedPoolResource;
import dev.requestarena.service.csv.Rows;
import dev.requestarena.service.csv.TableException;
import dev.requestarena.service.reply.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * One sort. Rows stay where they were first put in the arena, and only entries of sixteen
 * bytes move. Keys are worked out after the last row, when their types are certain.
 */
final class Sorter {

	/** Every mix of doubts in a date and a number. */
	private static final int MAX_HEAPS = 400;

	/** The row at hand. */
	final RowText text;

	private final Sorting sorting;

	private final Workspace space;

	private final List<UsedColumn> keys;

	private final FlatBytes rows;

	private final Entries entries;

	private final KeyWords words;

	/** Holds the best rows, where only those are kept. */
	private final @Nullable Store blocks;

	private final Map<String, BestRows> heaps = new HashMap<>();

	Sorter(Sorting sorting, List<UsedColumn> keys, int width, Workspace space) {
		this.sorting = sorting;
		this.space = space;
		this.keys = keys;
		this.text = new RowText(width);
		this.rows = space.make(FlatBytes::new);
		this.entries = new Entries(space);
		this.words = new KeyWords(keys);
		// A pool reuses what is given back, even over an arena.
		this.blocks = !sorting.isBounded() ? null : new Store(PolymorphicAllocator
			.of(space.make((allocator) -> new UnsynchronizedPoolResource(allocator.resource()))));
	}

	/** Sorts a file, and tells how it was read before it writes the reply. */
	static void sort(Sorting sorting, Survey file, Consumer<Reading> reading, OutputStream reply, Workspace space)
			throws IOException {
		Rows batch = file.reader.rows();
		Sorter sorter = new Sorter(sorting, sorting.keys().stream().map(file::use).toList(), batch.width(), space);
		// The last columns are left out, for as long as they have no name and no content.
		int used = file.reader.header().namedWidth();
		while (file.next()) {
			sorter.add(batch);
			for (int column = used; column < batch.width(); column++) {
				for (int row = 0; row < batch.count(); row++) {
					used = (batch.end(row, column) > batch.start(row, column)) ? column + 1 : used;
				}
			}
		}
		Reading read = file.settle();
		sorter.order();
		reading.accept(read);
		List<String> names = file.reader.header().names().subList(0, used);
		TableWriter writer = file.options.format().open(names, reply);
		sorter.forEachRow((row) -> row.write(names.size(), writer));
		writer.finish();
	}

	private void add(Rows batch) {
		this.keys.forEach((key) -> key.observe(batch));
		for (int row = 0; row < batch.count(); row++) {
			if (this.blocks == null && batch.isVerbatim(row)) {
				this.entries.add(0,
						this.rows.add(batch.bytes(), batch.start(row, 0), batch.end(row, batch.width() - 1)));
			}
			else {
				this.text.set(batch, row);
				addText(batch.line(row));
			}
		}
	}

	/**
	 * Adds the row at hand. One with a key such as 1,234 cannot be ranked against the
	 * others until its mark is known, so rows with the same doubts compete in a heap of
	 * their own.
	 */
	void addText(long line) {
		if (this.blocks == null) {
			this.entries.add(0, this.rows.add(this.text.text.bytes, 0, this.text.text.size));
			return;
		}
		this.words.encode(this.text, Integer.MAX_VALUE);
		BestRows heap = this.heaps.get(this.words.doubts());
		if (heap == null) {
			heap = new BestRows(this.sorting.limit(), this.blocks,
					this.space.make((allocator) -> new FlatRecords(1, allocator)));
			this.heaps.put(this.words.doubts(), heap);
		}
		if (this.heaps.size() > MAX_HEAPS) {
			throw TableException.malformed(line,
					"too many keys hold numbers such as 1,234 or dates such as 1/2/2024, whose reading is still in doubt. "
							+ "Pass decimal=point or decimal=comma, and date=dmy or date=mdy.");
		}
		heap.offer(this.words, this.text.text, line);
	}

	/** To be called once the keys are settled. */
	void order() {
		if (this.blocks != null) {
			this.heaps.values().forEach((heap) -> heap.copyTo(this.rows, this.entries, this.text));
			this.entries.sort(0, this.entries.size(), 0);
		}
		new RowOrder(this.entries, this.rows, this.text, this.keys, this.sorting.limit()).sort(0, this.entries.size(),
				0);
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
