package dev.requestarena.web.internal.spool;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

import org.jspecify.annotations.Nullable;

/**
 * The start of a stream, received ahead of its use: into blocks of the pool, and from the
 * first that cannot be had, into a file. One thread at a time receives or reads, and any
 * may close it.
 */
public final class Spool implements AutoCloseable {

	/** It is also the first block, so a client holds little more than it has sent. */
	private static final int PIECE = 32 * 1024;

	private static final long LARGEST_BLOCK = 512 * 1024;

	private final Spools spools;

	private final InputStream source;

	private final long most;

	/** By where each starts in the stream. */
	private final NavigableMap<Long, MemorySegment> blocks = new TreeMap<>();

	private @Nullable FileChannel file;

	private long inBlocks;

	private long inFile;

	/** The piece that was read last. What remains of it is what no room was found for. */
	private final ByteBuffer unkept = ByteBuffer.allocate(PIECE).limit(0);

	private boolean receiving = true;

	private boolean whole;

	private boolean closed;

	Spool(Spools spools, InputStream source, long most) {
		this.spools = spools;
		this.source = source;
		this.most = most;
	}

	/** Waits for a piece of the stream and keeps it, and tells whether to go on. */
	public boolean receive() throws IOException {
		if (this.receiving) {
			int count = this.source.read(this.unkept.array());
			this.unkept.clear().limit(Math.max(count, 0));
			this.whole = count < 0;
			this.receiving = !this.whole && keep() && length() <= this.most;
			if (!this.receiving) {
				this.spools.finished(this.whole, this.inFile > 0);
			}
		}
		return this.receiving;
	}

	public void receiveAll() throws IOException {
		boolean more = true;
		while (more) {
			more = receive();
		}
	}

	private synchronized boolean keep() throws IOException {
		checkOpen();
		while (this.unkept.hasRemaining() && this.file == null && hasBlock()) {
			Map.Entry<Long, MemorySegment> last = Objects.requireNonNull(this.blocks.lastEntry());
			long at = this.inBlocks - last.getKey();
			int run = (int) Math.min(this.unkept.remaining(), last.getValue().byteSize() - at);
			MemorySegment.copy(this.unkept.array(), this.unkept.position(), last.getValue(), ValueLayout.JAVA_BYTE, at,
					run);
			this.unkept.position(this.unkept.position() + run);
			this.inBlocks += run;
		}
		return !this.unkept.hasRemaining() || keepInFile();
	}

	private boolean hasBlock() {
		Map.Entry<Long, MemorySegment> last = this.blocks.lastEntry();
		if (last != null && this.inBlocks < last.getKey() + last.getValue().byteSize()) {
			return true;
		}
		MemorySegment block = this.spools
			.takeBlock(Long.highestOneBit(Math.clamp(this.inBlocks / 4, PIECE, LARGEST_BLOCK)));
		if (block != null) {
			this.blocks.put(this.inBlocks, block);
		}
		return block != null;
	}

	private boolean keepInFile() {
		if (!this.spools.takeDisk(this.unkept.remaining())) {
			return false;
		}
		try {
			this.file = (this.file != null) ? this.file : this.spools.newFile();
			while (this.unkept.hasRemaining()) {
				this.inFile += this.file.write(this.unkept, this.inFile);
			}
			return true;
		}
		catch (IOException ex) {
			this.spools.cannotWrite(ex);
			return false;
		}
		finally {
			this.spools.giveBackDisk(this.unkept.remaining());
		}
	}

	/** Tells whether all of the stream is here. */
	public boolean isWhole() {
		return this.whole;
	}

	/** Returns how much has been taken from the stream. */
	public long length() {
		return this.inBlocks + this.inFile + this.unkept.remaining();
	}

	/**
	 * Reads what has been received, from its start. No more may be received meanwhile.
	 */
	public Contents open() {
		return new Contents();
	}

	private synchronized int copy(long at, byte[] target, int offset, int length) throws IOException {
		checkOpen();
		if (at < this.inBlocks) {
			Map.Entry<Long, MemorySegment> block = Objects.requireNonNull(this.blocks.floorEntry(at));
			int run = (int) Math.min(length,
					Math.min(block.getKey() + block.getValue().byteSize(), this.inBlocks) - at);
			MemorySegment.copy(block.getValue(), ValueLayout.JAVA_BYTE, at - block.getKey(), target, offset, run);
			return run;
		}
		long inTail = at - this.inBlocks - this.inFile;
		if (inTail >= 0) {
			int run = (int) Math.min(length, this.unkept.remaining() - inTail);
			this.unkept.get(this.unkept.position() + (int) inTail, target, offset, run);
			return run;
		}
		// The channel borrows a direct buffer as large as the read.
		int count = Objects.requireNonNull(this.file)
			.read(ByteBuffer.wrap(target, offset, (int) Math.min(Math.min(length, PIECE), -inTail)),
					at - this.inBlocks);
		if (count < 0) {
			throw new EOFException("The file with the request's body has been cut short");
		}
		return count;
	}

	private void checkOpen() throws IOException {
		if (this.closed) {
			throw new IOException("The request has ended, and its body is gone");
		}
	}

	@Override
	public synchronized void close() {
		if (this.closed) {
			return;
		}
		this.closed = true;
		try (FileChannel _ = this.file) {
			this.spools.giveBack(this, List.copyOf(this.blocks.values()));
		}
		catch (IOException ex) {
			// The descriptor is released even so, and nothing in the file is wanted.
		}
		finally {
			this.spools.giveBackDisk(this.inFile);
		}
	}

	/** One pass over what has been received. */
	public final class Contents extends InputStream {

		private long at;

		public Spool spool() {
			return Spool.this;
		}

		@Override
		public int read() throws IOException {
			byte[] one = new byte[1];
			return (read(one, 0, 1) < 0) ? -1 : one[0] & 0xFF;
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			Objects.checkFromIndexSize(offset, length, target.length);
			int count = (length == 0) ? 0 : (this.at == length()) ? -1 : copy(this.at, target, offset, length);
			this.at += Math.max(count, 0);
			return count;
		}

		@Override
		public int available() {
			return (int) Math.min(length() - this.at, Integer.MAX_VALUE);
		}

	}

}
