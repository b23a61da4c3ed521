package dev.requestarena.autoconfigure;

import java.time.Duration;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The {@code arena.*} properties. They are bound and read once, at start-up; a later
 * change has no effect.
 */
@ConfigurationProperties("arena")
public class ArenaProperties {

	/** Whether to give each request an arena. */
	private boolean enabled = true;

	/**
	 * Most native memory that all arenas may hold, idle chunks included. By default, what
	 * the container or machine leaves beside the heap and the other needs of the JVM.
	 */
	private @Nullable DataSize totalLimit;

	/**
	 * Whether to send the Arena-Used-Bytes header, with the bytes that the request had
	 * allocated when its response was committed.
	 */
	private boolean responseHeader;

	private final Request request = new Request();

	private final Heap heap = new Heap();

	private final Pool pool = new Pool();

	private final Admission admission = new Admission();

	private final Spool spool = new Spool();

	private final Drain drain = new Drain();

	public boolean isEnabled() {
		return this.enabled;
	}

	public void setEnabled(boolean enabled) {
		this.enabled = enabled;
	}

	public @Nullable DataSize getTotalLimit() {
		return this.totalLimit;
	}

	public void setTotalLimit(@Nullable DataSize totalLimit) {
		this.totalLimit = totalLimit;
	}

	public boolean isResponseHeader() {
		return this.responseHeader;
	}

	public void setResponseHeader(boolean responseHeader) {
		this.responseHeader = responseHeader;
	}

	public Request getRequest() {
		return this.request;
	}

	public Heap getHeap() {
		return this.heap;
	}

	public Pool getPool() {
		return this.pool;
	}

	public Admission getAdmission() {
		return this.admission;
	}

	public Spool getSpool() {
		return this.spool;
	}

	public Drain getDrain() {
		return this.drain;
	}

	/** The arena of one request. */
	public static class Request {

		/** Budget of one request, unless its handler declares another. */
		private DataSize limit = DataSize.ofMegabytes(64);

		/** Size of the first chunk that a request takes. */
		private DataSize initialSize = DataSize.ofKilobytes(16);

		/**
		 * How long an arena is kept for a task of its request that has not yet started.
		 */
		private Duration taskGrace = Duration.ofSeconds(30);

		/**
		 * Longest body of any kind, chunked too, unless its handler declares another. By
		 * default there is no limit.
		 */
		private @Nullable DataSize maxBodySize;

		/**
		 * Most of a JSON body that goes to the arena which may be on the heap at once:
		 * one element, or all that lies outside containers.
		 */
		private DataSize maxElementSize = DataSize.ofKilobytes(256);

		private boolean limitSet;

		public DataSize getLimit() {
			return this.limit;
		}

		public void setLimit(DataSize limit) {
			this.limit = limit;
			this.limitSet = true;
		}

		public DataSize getInitialSize() {
			return this.initialSize;
		}

		public void setInitialSize(DataSize initialSize) {
			this.initialSize = initialSize;
		}

		public Duration getTaskGrace() {
			return this.taskGrace;
		}

		public void setTaskGrace(Duration taskGrace) {
			this.taskGrace = taskGrace;
		}

		public @Nullable DataSize getMaxBodySize() {
			return this.maxBodySize;
		}

		public void setMaxBodySize(@Nullable DataSize maxBodySize) {
			this.maxBodySize = maxBodySize;
		}

		public DataSize getMaxElementSize() {
			return this.maxElementSize;
		}

		public void setMaxElementSize(DataSize maxElementSize) {
			this.maxElementSize = maxElementSize;
		}

		boolean limitWasSet() {
			return this.limitSet;
		}

	}

	/** Request bodies that are bound on the heap. */
	public static class Heap {

		/**
		 * What they may take together, by an estimate: a size, or a share of the heap
		 * such as 50%. By default there is no limit.
		 */
		private @Nullable String limit;

		private final Guard guard = new Guard();

		public Guard getGuard() {
			return this.guard;
		}

		public @Nullable String getLimit() {
			return this.limit;
		}

		public void setLimit(@Nullable String limit) {
			this.limit = limit;
		}

	}

	/** The watch on the real heap. */
	public static class Guard {

		/** Whether to stop the request that would exhaust the heap. */
		private boolean enabled;

		/**
		 * The share of the heap, after a collection, at which the guard acts, such as
		 * 70%. By default it is chosen for the collector.
		 */
		private @Nullable String threshold;

		public boolean isEnabled() {
			return this.enabled;
		}

		public void setEnabled(boolean enabled) {
			this.enabled = enabled;
		}

		public @Nullable String getThreshold() {
			return this.threshold;
		}

		public void setThreshold(@Nullable String threshold) {
			this.threshold = threshold;
		}

	}

	/** The chunks that all requests share. */
	public static class Pool {

		/** Time after which an idle chunk goes back to the operating system. */
		private Duration idleTimeout = Duration.ofSeconds(60);

		public Duration getIdleTimeout() {
			return this.idleTimeout;
		}

		public void setIdleTimeout(Duration idleTimeout) {
			this.idleTimeout = idleTimeout;
		}

	}

	/** The queue of requests whose handlers declare a reservation. */
	public static class Admission {

		/** How long a request may queue for its reservation before it gets a 503. */
		private Duration maxWait = Duration.ofSeconds(10);

		/**
		 * How many requests may queue at once; any more get a 503 straight away. By
		 * default, half of the server's threads, or 1000 on virtual threads.
		 */
		private @Nullable Integer maxQueued;

		/**
		 * Part of the total limit that is never reserved, and so stays free for requests
		 * with no reservation.
		 */
		private int headroomPercent = 10;

		/**
		 * Time from admission within which the body must have been read. After it, the
		 * request goes on without the unspent part of its reservation.
		 */
		private Duration uploadTimeout = Duration.ofSeconds(30);

		/**
		 * What a handler that reserves per body byte sets aside for a body of unknown
		 * length. By default, the limit of the request.
		 */
		private @Nullable DataSize unknownLengthReservation;

		/**
		 * How many times its length a body with a Content-Encoding counts for in a
		 * reservation.
		 */
		private double compressionRatio = 8;

		public Duration getMaxWait() {
			return this.maxWait;
		}

		public void setMaxWait(Duration maxWait) {
			this.maxWait = maxWait;
		}

		public @Nullable Integer getMaxQueued() {
			return this.maxQueued;
		}

		public void setMaxQueued(@Nullable Integer maxQueued) {
			this.maxQueued = maxQueued;
		}

		public int getHeadroomPercent() {
			return this.headroomPercent;
		}

		public void setHeadroomPercent(int headroomPercent) {
			this.headroomPercent = headroomPercent;
		}

		public Duration getUploadTimeout() {
			return this.uploadTimeout;
		}

		public void setUploadTimeout(Duration uploadTimeout) {
			this.uploadTimeout = uploadTimeout;
		}

		public @Nullable DataSize getUnknownLengthReservation() {
			return this.unknownLengthReservation;
		}

		public void setUnknownLengthReservation(@Nullable DataSize unknownLengthReservation) {
			this.unknownLengthReservation = unknownLengthReservation;
		}

		public double getCompressionRatio() {
			return this.compressionRatio;
		}

		public void setCompressionRatio(double compressionRatio) {
			this.compressionRatio = compressionRatio;
		}

	}

	/** Where large bodies wait between their arrival and their admission. */
	public static class Spool {

		/**
		 * Where a body waits when pool memory is short. By default, the temporary folder
		 * of the JVM.
		 */
		private @Nullable String directory;

		/**
		 * What all spooled bodies may take together. With 0, nothing is spooled or
		 * written to disk.
		 */
		private DataSize limit = DataSize.ofGigabytes(1);

		public @Nullable String getDirectory() {
			return this.directory;
		}

		public void setDirectory(@Nullable String directory) {
			this.directory = directory;
		}

		public DataSize getLimit() {
			return this.limit;
		}

		public void setLimit(DataSize limit) {
			this.limit = limit;
		}

	}

	/** The discarding of an unread body after an error reply, on embedded Tomcat. */
	public static class Drain {

		/**
		 * Whether to discard the rest of an upload after an error reply. By default it
		 * is, unless server.tomcat.max-swallow-size is set and arena.drain.max-bytes is
		 * not.
		 */
		private @Nullable Boolean enabled;

		/**
		 * Most of a body to discard so that a client which is still sending receives its
		 * error reply. The connection is closed beyond it.
		 */
		private DataSize maxBytes = DataSize.ofMegabytes(256);

		/** Longest time to spend discarding a body. The connection is closed after it. */
		private Duration timeout = Duration.ofSeconds(15);

		private boolean maxBytesSet;

		public @Nullable Boolean getEnabled() {
			return this.enabled;
		}

		public void setEnabled(@Nullable Boolean enabled) {
			this.enabled = enabled;
		}

		boolean maxBytesWasSet() {
			return this.maxBytesSet;
		}

		public DataSize getMaxBytes() {
			return this.maxBytes;
		}

		public void setMaxBytes(DataSize maxBytes) {
			this.maxBytes = maxBytes;
			this.maxBytesSet = true;
		}

		public Duration getTimeout() {
			return this.timeout;
		}

		public void setTimeout(Duration timeout) {
			this.timeout = timeout;
		}

	}

}
