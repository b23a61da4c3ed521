package dev.requestarena.web.internal.spool;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.ChunkReservation;
import dev.requestarena.web.SpoolStatistics;
import dev.requestarena.web.internal.budget.BodyLimits;

/**
 * The room that all spools share. They take only half of the pool's headroom, which no
 * admission can have, so they never starve the requests that would drain them.
 * Thread-safe.
 */
public final class Spools implements AutoCloseable {

	private static final Log logger = LogFactory.getLog(Spools.class);

	private final ChunkPool pool;

	private final long limit;

	private final long memoryLimit;

	private final Path directory;

	private final Set<Spool> open = ConcurrentHashMap.newKeySet();

	private final LongAdder received = new LongAdder();

	private final LongAdder streamed = new LongAdder();

	/** A full disk fails every body, and is logged once until a file is written again. */
	private final AtomicBoolean failing = new AtomicBoolean();

	private long memoryBytes;

	private long fileBytes;

	public Spools(ChunkPool pool, long headroomBytes, BodyLimits limits) {
		this.pool = pool;
		this.limit = limits.spoolBytes();
		this.memoryLimit = headroomBytes / 2;
		this.directory = limits.spoolDirectory();
	}

	/**
	 * Starts receiving a stream.
	 * @param most how much of it is worth keeping
	 */
	public Spool open(InputStream source, long most) {
		Spool spool = new Spool(this, source, most);
		this.open.add(spool);
		return spool;
	}

	synchronized @Nullable MemorySegment takeBlock(long bytes) {
		ChunkReservation room = this.pool.newReservation();
		if (this.memoryBytes + bytes > this.memoryLimit || !hasRoomFor(bytes) || !room.tryReserve(bytes)) {
			return null;
		}
		try {
			MemorySegment block = room.allocate(bytes);
			this.memoryBytes += bytes;
			return block;
		}
		finally {
			room.cancel();
		}
	}

	private boolean hasRoomFor(long bytes) {
		return this.memoryBytes + this.fileBytes + bytes <= this.limit;
	}

	synchronized boolean takeDisk(long bytes) {
		boolean granted = hasRoomFor(bytes);
		this.fileBytes += granted ? bytes : 0;
		return granted;
	}

	/**
	 * On Unix the file is unlinked as soon as it is open, and elsewhere when it is
	 * closed.
	 */
	FileChannel newFile() throws IOException {
		Path path = Files.createTempFile(this.directory, "arena-spool-", null);
		try {
			return FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE,
					StandardOpenOption.DELETE_ON_CLOSE);
		}
		catch (IOException | RuntimeException ex) {
			Files.deleteIfExists(path);
			throw ex;
		}
	}

	void cannotWrite(IOException cause) {
		if (!this.failing.getAndSet(true)) {
			logger.warn("Cannot spool a request's body in " + this.directory + " (" + cause
					+ "). Large bodies are now read "
					+ "after their admission, where a slow client holds others up. Make room there, or set arena.spool.directory");
		}
	}

	void finished(boolean whole, boolean onDisk) {
		(whole ? this.received : this.streamed).increment();
		if (whole && onDisk) {
			this.failing.set(false);
		}
	}

	synchronized void giveBackDisk(long bytes) {
		this.fileBytes -= bytes;
	}

	void giveBack(Spool spool, List<MemorySegment> blocks) {
		blocks.forEach(this.pool::deallocate);
		synchronized (this) {
			this.memoryBytes -= blocks.stream().mapToLong(MemorySegment::byteSize).sum();
		}
		this.open.remove(spool);
	}

	public synchronized SpoolStatistics statistics() {
		return new SpoolStatistics(this.limit, this.memoryBytes, this.fileBytes, this.open.size(), this.received.sum(),
				this.streamed.sum());
	}

	/** Closes the spools of requests that have outlasted the server. */
	@Override
	public void close() {
		this.open.forEach(Spool::close);
	}

}
