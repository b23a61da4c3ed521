package dev.requestarena.container.internal.hash;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ConcurrentModificationException;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.allocator.internal.text.PackedBytes;
import dev.requestarena.allocator.internal.text.SeededHash;
import dev.requestarena.container.internal.core.Contents;
import dev.requestarena.container.internal.core.Cursor;
import dev.requestarena.container.internal.core.Unboxed;
import dev.requestarena.container.internal.table.TableShape;

/**
 * The table for any entries. They lie side by side in an array of their own, numbered as
 * they came. A slot is half a hash above an entry's number plus one, so growth reads no
 * key, and a search reads only the key that it will find.
 * <p>
 * Where keys may repeat, an entry ends with a link. The entries of one key form a ring,
 * and the slot names the newest, whose link names the oldest.
 */
public final class IndexedHashTable<K, V> extends ProbingTable<K, V> {

	private static final long HASH = -1L << Integer.SIZE;

	private static final int NONE = -1;

	public final PagedArray entries;

	/** How many entries have ever been in use. */
	int numbered;

	/**
	 * The number of an erased entry plus one, or 0. Each starts with the next such. Under
	 * {@link EntryOrder} it counts the gaps before the first entry instead.
	 */
	int erased;

	public IndexedHashTable(TableShape<K, V> shape) {
		super(shape, 0, 0, Long.BYTES);
		this.entries = new PagedArray(align(
				Math.max(this.entryBytes + (shape.multi() ? Integer.BYTES : 0), Integer.BYTES), shape.alignment()));
	}

	@Override
	long hashOf(long word) {
		return word >>> Integer.SIZE;
	}

	long homeOf(long hash) {
		return hashOf(hash) & (this.slots - 1);
	}

	/** Returns the entry with a number. */
	public long entry(int number) {
		return this.entries.slot(this.pages, number);
	}

	long hashOfShort(long first, long second) {
		return SeededHash.ofWords(first, second, this.seed);
	}

	/**
	 * Returns the number of the first entry that has a hash, or 0 if none has. It reads
	 * no key.
	 * @param home the word in the slot where the search starts
	 */
	int guess(long hash, long home) {
		long word = home;
		for (long index = homeOf(hash); word != 0 && ((word ^ hash) & HASH) != 0; word = word(index)) {
			index = after(index, hashOf(hash));
		}
		return Math.max(numberIn(word), 0);
	}

	/**
	 * Finds or adds a short key that is packed and hashed, in a table that never erases.
	 * A new value is zeros.
	 */
	int insertShort(long first, long second, long hash) {
		long word = lookUpShort(first, second, hash & HASH);
		if (numberIn(word) != NONE) {
			return numberIn(word);
		}
		makeRoom(true);
		long entry = unusedEntry();
		MemorySegment page = this.pages.page(entry);
		page.set(PackedBytes.WORD, PageTable.offset(entry), first);
		page.set(PackedBytes.WORD, PageTable.offset(entry) + Long.BYTES, second);
		for (long at = this.valueOffset; at < this.entries.stride; at += Long.BYTES) {
			page.set(PackedBytes.WORD, PageTable.offset(entry) + at, 0);
		}
		return enterInSlot(word, this.numbered++);
	}

	/** Returns nothing but zeros if an entry's key is the short string of two words. */
	private long difference(int number, long first, long second) {
		long entry = entry(number);
		MemorySegment page = this.pages.page(entry);
		return (PackedBytes.inMemoryOrder(this.pages.getLong(page, PageTable.offset(entry))) ^ first)
				| (PackedBytes.inMemoryOrder(this.pages.getLong(page, PageTable.offset(entry) + Long.BYTES)) ^ second);
	}

	/**
	 * Looks for a key in a table that has slots. A short string is made into the two
	 * words that its entry would start with, once, for both the hash and the comparison.
	 * @return the key's slot as it is stored or, with no number in it, its hash
	 */
	long lookUp(Object key, long bits) {
		if (this.keys.isString && key instanceof String text && text.length() <= PackedBytes.MAX_SHORT) {
			long first = PackedBytes.ascii(text, 0);
			long second = PackedBytes.ascii(text, Long.BYTES);
			if ((first | second) != PackedBytes.NOT_ASCII) {
				return lookUpShort(first, PackedBytes.withLength(second, text.length()));
			}
		}
		return lookUpAny(key, bits);
	}

	private long lookUpShort(long first, long second) {
		return lookUpShort(first, second, hashOfShort(first, second) & HASH);
	}

	private long lookUpShort(long first, long second, long hash) {
		for (long index = homeOf(hash);; index = after(index, hashOf(hash))) {
			long word = word(index);
			if (word == 0) {
				return hash;
			}
			if ((word & HASH) == hash && difference(numberIn(word), first, second) == 0) {
				return word;
			}
		}
	}

	private long lookUpAny(Object key, long bits) {
		if (key instanceof byte[] bytes && bits != Unboxed.OBJECT && (int) bits <= PackedBytes.MAX_SHORT) {
			this.keys.binary();
			int from = Unboxed.offset(bits);
			int end = from + (int) bits;
			return lookUpShort(PackedBytes.word(bytes, from, end),
					PackedBytes.withLength(PackedBytes.word(bytes, from + Long.BYTES, end), (int) bits));
		}
		long hash = this.keys.hash(this.store, key, bits, this.seed) & HASH;
		for (long index = homeOf(hash);; index = after(index, hashOf(hash))) {
			long word = word(index);
			if (word == 0) {
				return hash;
			}
			if ((word & HASH) == hash && this.keys.matches(this.store, entry(numberIn(word)), key, bits)) {
				return word;
			}
		}
	}

	static int numberIn(long word) {
		return (int) word - 1;
	}

	/**
	 * Returns the index of the slot that has a word, or for none that of the first empty.
	 */
	long indexOf(long hash, long word) {
		long index = homeOf(hash);
		for (long seen = word(index); seen != word; seen = word(index)) {
			if (seen == 0) {
				throw new ConcurrentModificationException();
			}
			index = after(index, hashOf(hash));
		}
		return index;
	}

	/** Enters the table, and returns what {@link #lookUp} does. */
	private long search(Object key, long bits) {
		refresh();
		if (this.slots != 0) {
			return lookUp(key, bits);
		}
		enter();
		// A key of the wrong kind is refused even by an empty table.
		return this.keys.hash(this.store, key, bits, 0) & HASH;
	}

	private int link(int number) {
		return this.shape.multi() ? this.pages.getInt(entry(number) + this.entryBytes) : number;
	}

	private void setLink(int number, int next) {
		this.pages.setInt(entry(number) + this.entryBytes, next);
	}

	@Override
	public long find(Object key, long bits) {
		int newest = numberIn(search(key, bits));
		return (newest != NONE) ? entry(link(newest)) : 0;
	}

	@Override
	public long insert(Object key, long keyBits, Object value, long valueBits) {
		int number = insertNumbered(key, keyBits, value, valueBits);
		return (number >= 0) ? entry(number) : ~entry(~number);
	}

	/** Does what {@link #insert} does, and returns the entry's number in its place. */
	int insertNumbered(Object key, long keyBits, Object value, long valueBits) {
		refresh();
		if (this.slots == 0) {
			grow();
		}
		long word = lookUp(key, keyBits);
		if (numberIn(word) != NONE && !this.shape.multi()) {
			return ~numberIn(word);
		}

		makeRoom(numberIn(word) == NONE);
		return enterInSlot(word, newEntry(key, keyBits, value, valueBits));
	}

	private void makeRoom(boolean newKey) {
		checkSize(this.size + 1);
		if (newKey && isFull()) {
			grow();
		}
	}

	long unusedEntry() {
		if (this.numbered == this.entries.capacity()) {
			this.entries.grow(this.store, this.numbered + 1L, this.nested);
			changed();
		}
		return entry(this.numbered);
	}

	/**
	 * Makes a search find a new entry, given what {@link #lookUp} returned for its key.
	 */
	private int enterInSlot(long word, int number) {
		int newest = numberIn(word);
		if (this.shape.multi()) {
			setLink(number, (newest != NONE) ? link(newest) : number);
		}
		if (newest != NONE) {
			setLink(newest, number);
		}
		else {
			this.used++;
		}
		setWord(indexOf(word, (newest != NONE) ? word : 0), (word & HASH) | (number + 1L));
		resized(1);
		return number;
	}

	private int newEntry(Object key, long keyBits, Object value, long valueBits) {
		if (this.order != 0) {
			EntryOrder.beforeAdding(this);
		}
		if (this.erased == 0 || this.order != 0) {
			constructEntry(unusedEntry(), key, keyBits, value, valueBits);
			return this.numbered++;
		}
		int number = this.erased - 1;
		int next = this.pages.getInt(entry(number));
		try {
			constructEntry(entry(number), key, keyBits, value, valueBits);
		}
		catch (RuntimeException | Error ex) {
			this.pages.setInt(entry(number), next);
			throw ex;
		}
		this.erased = next;
		return number;
	}

	/** Erases an entry to which no slot or link leads any more. */
	void deleteEntry(int number) {
		destroyEntry(entry(number));
		this.size--;
		if (this.order != 0) {
			EntryOrder.erased(this, number);
		}
		else {
			this.pages.setInt(entry(number), this.erased);
			this.erased = number + 1;
		}
		changed();
	}

	@Override
	long startOrder() {
		this.numbered = 0;
		this.erased = 0;
		return 1;
	}

	@Override
	public Cursor cursor() {
		enter();
		return (this.order != 0) ? EntryOrder.cursor(this) : new RingCursor(NONE, new SlotWalk());
	}

	@Override
	public Cursor cursor(Object key, long bits) {
		long word = search(key, bits);
		return new RingCursor((numberIn(word) != NONE) ? indexOf(word, word) : NONE, null);
	}

	@Override
	public void dispose() {
		destroyEntries(new RingCursor(NONE, new SlotWalk()));
		this.entries.dispose(this.store);
		this.array.dispose(this.store);
	}

	@Override
	public Contents blank() {
		return new IndexedHashTable<>(this.shape);
	}

	@Override
	protected int stateBytes() {
		return STATE_BYTES + PagedArray.STATE_BYTES + 2 * Integer.BYTES;
	}

	@Override
	protected void saveState(MemorySegment page, long offset) {
		super.saveState(page, offset);
		this.entries.save(page, offset + STATE_BYTES);
		long at = offset + STATE_BYTES + PagedArray.STATE_BYTES;
		page.set(ValueLayout.JAVA_INT_UNALIGNED, at, this.numbered);
		page.set(ValueLayout.JAVA_INT_UNALIGNED, at + Integer.BYTES, this.erased);
	}

	@Override
	protected void loadState(MemorySegment page, long offset) {
		super.loadState(page, offset);
		this.entries.load(page, offset + STATE_BYTES);
		long at = offset + STATE_BYTES + PagedArray.STATE_BYTES;
		this.numbered = page.get(ValueLayout.JAVA_INT_UNALIGNED, at);
		this.erased = page.get(ValueLayout.JAVA_INT_UNALIGNED, at + Integer.BYTES);
	}

	@Override
	protected void setState(Contents source) {
		super.setState(source);
		IndexedHashTable<?, ?> table = (IndexedHashTable<?, ?>) source;
		this.entries.adopt(table.entries);
		this.numbered = table.numbered;
		this.erased = table.erased;
	}

	/**
	 * Yields one slot's ring, if there is one, and then those of a walk, if there is one.
	 */
	private final class RingCursor implements Cursor {

		private final @Nullable SlotWalk walk;

		private long index;

		private boolean inRing;

		/** A race can leave a ring that never comes round to its newest. */
		private long left = IndexedHashTable.this.size;

		private int newest;

		/** The entry before {@link #last} in its ring. */
		private int previous;

		/** The entry after which the ring goes on. */
		private int last;

		RingCursor(long index, @Nullable SlotWalk walk) {
			this.walk = walk;
			if (index != NONE) {
				enterRing(index);
			}
		}

		private void enterRing(long index) {
			this.index = index;
			this.newest = numberIn(word(index));
			this.last = this.newest;
			this.inRing = true;
		}

		@Override
		public boolean hasNext() {
			return this.inRing || (this.walk != null && this.walk.hasNext());
		}

		@Override
		public long next() {
			if (this.left-- <= 0) {
				throw new ConcurrentModificationException();
			}
			if (!this.inRing && this.walk != null) {
				enterRing(this.walk.next());
			}
			this.previous = this.last;
			this.last = link(this.previous);
			this.inRing = this.last != this.newest;
			return entry(this.last);
		}

		@Override
		public void remove() {
			if (this.previous == this.last) {
				vacate(this.index);
			}
			else {
				setLink(this.previous, link(this.last));
				if (!this.inRing) {
					setWord(this.index, (word(this.index) & HASH) | (this.previous + 1L));
				}
			}
			deleteEntry(this.last);
			this.last = this.previous;
		}

	}

}
