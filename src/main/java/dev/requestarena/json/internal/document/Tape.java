package dev.requestarena.json.internal.document;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.Store;
import dev.requestarena.allocator.internal.array.PagedArray;
import dev.requestarena.allocator.internal.store.PageTable;
import dev.requestarena.memory.AllocationException;

/**
 * Bytes that are only ever added at the end, in pages. The last few wait in a buffer
 * while they are written.
 */
final class Tape {

	/**
	 * Small, so that a short document costs little, and well within the nearest cache.
	 */
	static final int BUFFER_BYTES = 2048;

	private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

	final Store store;

	private final PageTable pages;

	private final PagedArray array = new PagedArray(1);

	byte[] buffer = new byte[BUFFER_BYTES];

	/** The bytes in the buffer. */
	int filled;

	/** The bytes before those. */
	private int flushed;

	Tape(Allocator<Byte> allocator) {
		this.store = new Store(allocator);
		this.pages = PageTable.of(this.store);
	}

	int length() {
		return this.flushed + this.filled;
	}

	/** Makes sure that the buffer has room for so many bytes. */
	void need(int bytes) {
		if (this.filled > BUFFER_BYTES - bytes) {
			flush();
		}
	}

	/** Returns the buffer, made long enough for what may not be flushed yet. */
	byte[] bufferOf(int length) {
		if (length > this.buffer.length) {
			this.buffer = Arrays.copyOf(this.buffer, Math.max(length, 2 * this.buffer.length));
		}
		return this.buffer;
	}

	/** Writes a tag and a length to the buffer. */
	void setHeader(int inBuffer, int tag, int length) {
		this.buffer[inBuffer] = (byte) tag;
		INTS.set(this.buffer, inBuffer + 1, length);
	}

	/** Moves the buffer's bytes to the pages, where they can be read. */
	void flush() {
		reserve(this.filled);
		for (int done = 0; done < this.filled;) {
			int run = (int) Math.min(this.filled - done, this.array.runFrom(this.flushed));
			this.store.setBytes(slot(this.flushed), this.buffer, done, run);
			this.flushed += run;
			done += run;
		}
		this.filled = 0;
	}

	private void reserve(long more) {
		if (this.flushed + more > Integer.MAX_VALUE - 2 * BUFFER_BYTES) {
			throw new AllocationException("A JSON document holds at most 2 GB");
		}
		this.array.reserve(this.store, this.flushed + more, false);
	}

	void appendZeros(long bytes) {
		flush();
		reserve(bytes);
		this.array.zero(this.pages, this.flushed, this.flushed + bytes);
		this.flushed += (int) bytes;
	}

	void finish() {
		flush();
		this.buffer = new byte[0];
	}

	private long slot(int at) {
		return this.array.slot(this.pages, at);
	}

	int getByte(int at) {
		return this.pages.getByte(slot(at)) & 0xFF;
	}

	void setByte(int at, int value) {
		if (at >= this.flushed) {
			this.buffer[at - this.flushed] = (byte) value;
		}
		else {
			this.pages.setByte(slot(at), (byte) value);
		}
	}

	int getInt(int at) {
		return (this.array.runFrom(at) >= Integer.BYTES) ? this.pages.getInt(slot(at))
				: (int) INTS.get(getBytes(at, Integer.BYTES), 0);
	}

	/** Replaces four bytes that lie either all in the buffer or all in the pages. */
	void setInt(int at, int value) {
		if (at >= this.flushed) {
			INTS.set(this.buffer, at - this.flushed, value);
		}
		else {
			setFlushedInt(at, value);
		}
	}

	private void setFlushedInt(int at, int value) {
		if (this.array.runFrom(at) >= Integer.BYTES) {
			this.pages.setInt(slot(at), value);
			return;
		}
		byte[] bytes = new byte[Integer.BYTES];
		INTS.set(bytes, 0, value);
		for (int i = 0; i < bytes.length; i++) {
			setByte(at + i, bytes[i]);
		}
	}

	byte[] getBytes(int at, int count) {
		byte[] bytes = new byte[count];
		for (int done = 0; done < count;) {
			int run = (int) Math.min(count - done, this.array.runFrom((long) at + done));
			this.store.getBytes(slot(at + done), bytes, done, run);
			done += run;
		}
		return bytes;
	}

}
