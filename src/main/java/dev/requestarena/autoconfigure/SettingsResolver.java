package dev.requestarena.autoconfigure;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.IntFunction;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.thread.Threading;
import org.springframework.core.env.Environment;
import org.springframework.util.unit.DataSize;

import dev.requestarena.web.ArenaConfigurationException;
import dev.requestarena.web.ArenaSettings;
import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.tomcat.DrainLimits;

/**
 * Turns the properties into settings. Where two values clash, a default gives way, and
 * two that were both set stop the application.
 */
final class SettingsResolver {

	private static final Log logger = LogFactory.getLog(ArenaAutoConfiguration.class);

	/**
	 * The total where the JVM leaves less: the library never stops an application for
	 * that.
	 */
	private static final long MIN_DERIVED_TOTAL = 8 * JvmFootprint.MB;

	/** A waiting virtual thread costs little, but each still has a connection. */
	private static final int MAX_QUEUED_ON_VIRTUAL_THREADS = 1000;

	private final ArenaProperties properties;

	private final boolean virtualThreads;

	private final int serverThreads;

	private final boolean swallowSizeSet;

	SettingsResolver(ArenaProperties properties, Environment environment) {
		this.properties = properties;
		this.swallowSizeSet = Binder.get(environment).bind("server.tomcat.max-swallow-size", String.class).isBound();
		this.virtualThreads = Threading.VIRTUAL.isActive(environment);
		this.serverThreads = environment.getProperty("server.tomcat.threads.max", Integer.class,
				environment.getProperty("server.jetty.threads.max", Integer.class, 200));
	}

	long totalLimit(IntFunction<JvmFootprint> measure) {
		DataSize set = this.properties.getTotalLimit();
		if (set != null) {
			long total = positive("arena.total-limit", set);
			logger.info("Arena total limit is " + format(total) + ", from arena.total-limit");
			warnIfBeyondRoom(total, measure);
			return total;
		}
		JvmFootprint jvm;
		try {
			jvm = measure.apply(this.serverThreads);
		}
		catch (ArenaConfigurationException ex) {
			return smallTotal(ex.problem(), ex.remedy());
		}
		if (jvm.room() < MIN_DERIVED_TOTAL) {
			return smallTotal("No room is left for arenas in " + jvm.describe() + ".",
					"Lower the heap (-Xmx or -XX:MaxRAMPercentage), give the process more memory, "
							+ "or set arena.total-limit.");
		}
		logger.info("Arena total limit is " + format(jvm.room()) + ": " + jvm.describe());
		return jvm.room();
	}

	private static long smallTotal(String problem, String remedy) {
		logger.warn(problem + " The arena total limit is only " + format(MIN_DERIVED_TOTAL) + ". " + remedy);
		return MIN_DERIVED_TOTAL;
	}

	/**
	 * Returns the bounds on discarding uploads, or nothing if Tomcat's own rules apply.
	 */
	@Nullable DrainLimits drain() {
		ArenaProperties.Drain drain = this.properties.getDrain();
		boolean askedFor = Boolean.TRUE.equals(drain.getEnabled()) || drain.maxBytesWasSet();
		if (Boolean.FALSE.equals(drain.getEnabled()) || (this.swallowSizeSet && !askedFor)) {
			return null;
		}
		return new DrainLimits(drain.getMaxBytes().toBytes(), drain.getTimeout(), !askedFor);
	}

	private void warnIfBeyondRoom(long total, IntFunction<JvmFootprint> measure) {
		JvmFootprint jvm;
		try {
			jvm = measure.apply(this.serverThreads);
		}
		catch (ArenaConfigurationException ex) {
			// Setting the limit is the very remedy for a JVM that cannot be measured.
			return;
		}
		require(total <= jvm.memory(),
				"arena.total-limit is " + format(total) + ", but the process has only " + format(jvm.memory()) + ".",
				"Lower arena.total-limit, or leave it unset to have it derived.");
		if (total > jvm.room()) {
			logger.warn("The process may run out of memory under load: arena.total-limit is more than is left of "
					+ jvm.describe());
		}
	}

	ArenaSettings settings(long total) {
		ArenaProperties.Request request = this.properties.getRequest();
		boolean derived = this.properties.getTotalLimit() == null;
		long limit = positive("arena.request.limit", request.getLimit());
		if (limit > total) {
			String problem = "arena.request.limit is " + format(limit) + ", above the total limit of " + format(total)
					+ ".";
			require(derived || !request.limitWasSet(), problem,
					"Lower arena.request.limit, or raise arena.total-limit.");
			logger.warn(problem + " The total limit applies instead.");
			limit = total;
		}
		long initial = positive("arena.request.initial-size", request.getInitialSize());
		require(initial <= limit, "arena.request.initial-size is " + format(initial) + ", above the request limit of "
				+ format(limit) + ".", "Lower arena.request.initial-size, or raise arena.request.limit.");
		notNegative("arena.drain.timeout", this.properties.getDrain().getTimeout());
		require(!this.properties.getDrain().getMaxBytes().isNegative(), "arena.drain.max-bytes is negative.",
				"Set it to a size such as 256MB, or to 0 to discard nothing.");
		return new ArenaSettings(limit, initial, derived, this.properties.isResponseHeader(),
				notNegative("arena.pool.idle-timeout", this.properties.getPool().getIdleTimeout()),
				notNegative("arena.request.task-grace", request.getTaskGrace()), admission(total));
	}

	BodyLimits bodyLimits(long maxHeap) {
		DataSize body = this.properties.getRequest().getMaxBodySize();
		require(body == null || !body.isNegative(), "arena.request.max-body-size is negative.",
				"Set it to a size such as 10MB, or leave it unset.");
		ArenaProperties.Spool spool = this.properties.getSpool();
		require(!spool.getLimit().isNegative(), "arena.spool.limit is negative.",
				"Set it to a size such as 1GB, or to 0 to spool nothing.");
		String directory = spool.getDirectory();
		String heap = this.properties.getHeap().getLimit();
		return new BodyLimits((body != null) ? body.toBytes() : BodyLimits.NONE,
				positive("arena.request.max-element-size", this.properties.getRequest().getMaxElementSize()),
				(heap == null || heap.isBlank()) ? BodyLimits.NONE : heapLimit(heap.strip(), maxHeap),
				spool.getLimit().toBytes(),
				(directory == null || directory.isBlank()) ? BodyLimits.DEFAULTS.spoolDirectory() : Path.of(directory));
	}

	/** Returns the heap guard's threshold as a fraction, if one is set. */
	@Nullable Double guardThreshold() {
		String text = this.properties.getHeap().getGuard().getThreshold();
		if (text == null || text.isBlank()) {
			return null;
		}
		String share = text.strip();
		double fraction = 0;
		if (share.matches("\\d*\\.?\\d+%?")) {
			fraction = share.endsWith("%") ? Double.parseDouble(share.replace("%", "")) / 100
					: Double.parseDouble(share);
		}
		require(fraction >= 0.1 && fraction <= 0.95, "arena.heap.guard.threshold is '" + text + "'.",
				"Set it to a share of the heap from 10% to 95%, such as 70%.");
		return fraction;
	}

	private static long heapLimit(String text, long maxHeap) {
		long bytes;
		try {
			bytes = text.endsWith("%")
					? (long) (Double.parseDouble(text.substring(0, text.length() - 1)) / 100 * maxHeap)
					: DataSize.parse(text).toBytes();
		}
		catch (IllegalArgumentException | ArithmeticException ex) {
			bytes = 0;
		}
		require(bytes > 0 && bytes <= maxHeap,
				"arena.heap.limit is '" + text + "', and the heap has at most " + format(maxHeap) + ".",
				"Set it to a size within the heap, such as 64MB, or to a share such as 50%.");
		logger.info("Request bodies may take " + format(bytes) + " of the heap, from arena.heap.limit");
		return bytes;
	}

	private ArenaSettings.Admission admission(long total) {
		ArenaProperties.Admission admission = this.properties.getAdmission();
		int headroom = admission.getHeadroomPercent();
		require(headroom >= 0 && headroom < 100, "arena.admission.headroom-percent is " + headroom + ".",
				"Set it from 0 to 99.");
		double ratio = admission.getCompressionRatio();
		require(ratio >= 1 && Double.isFinite(ratio), "arena.admission.compression-ratio is " + ratio + ".",
				"Set it to 1 or more.");
		DataSize unknown = admission.getUnknownLengthReservation();
		return new ArenaSettings.Admission(total - total / 100 * headroom,
				notNegative("arena.admission.max-wait", admission.getMaxWait()), maxQueued(admission),
				notNegative("arena.admission.upload-timeout", admission.getUploadTimeout()),
				(unknown != null) ? positive("arena.admission.unknown-length-reservation", unknown) : Long.MAX_VALUE,
				ratio);
	}

	private int maxQueued(ArenaProperties.Admission admission) {
		Integer set = admission.getMaxQueued();
		if (set == null) {
			return this.virtualThreads ? MAX_QUEUED_ON_VIRTUAL_THREADS : this.serverThreads / 2;
		}
		require(set >= 0, "arena.admission.max-queued is " + set + ".", "Set it to 0 or more.");
		require(this.virtualThreads || set < this.serverThreads,
				"arena.admission.max-queued is " + set + ", so waiting requests could take all " + this.serverThreads
						+ " of the server's threads.",
				"Lower it, raise server.tomcat.threads.max, or set spring.threads.virtual.enabled=true.");
		return set;
	}

	private static long positive(String name, DataSize size) {
		require(size.toBytes() > 0, name + " is " + size + ".", "Set it to a size above zero, such as 64MB.");
		return size.toBytes();
	}

	private static Duration notNegative(String name, Duration time) {
		require(!time.isNegative(), name + " is negative.", "Set it to a time such as 10s.");
		return time;
	}

	private static void require(boolean condition, String problem, String remedy) {
		if (!condition) {
			throw new ArenaConfigurationException(problem, remedy);
		}
	}

	private static String format(long bytes) {
		return (bytes % JvmFootprint.MB == 0) ? bytes / JvmFootprint.MB + "MB" : bytes + " bytes";
	}

}
