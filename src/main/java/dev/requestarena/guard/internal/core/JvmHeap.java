package dev.requestarena.guard.internal.core;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;

/** The heap of this JVM. */
final class JvmHeap implements Heap {

	private final List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();

	private final Collector collector = Collector
		.named(this.collectors.stream().map(GarbageCollectorMXBean::getName).toList());

	private final List<MemoryPoolMXBean> old = pools(true);

	private final List<MemoryPoolMXBean> young = pools(false);

	private final long max = Runtime.getRuntime().maxMemory();

	private static List<MemoryPoolMXBean> pools(boolean old) {
		return ManagementFactory.getMemoryPoolMXBeans()
			.stream()
			.filter((pool) -> pool.getType() == MemoryType.HEAP && pool.getName().matches(".*(Old|Tenured).*") == old)
			.toList();
	}

	@Override
	public Collector collector() {
		return this.collector;
	}

	@Override
	public long max() {
		return this.max;
	}

	@Override
	public long used() {
		return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
	}

	/** The old generation counts as it is now, since large arrays go straight there. */
	@Override
	public long settled() {
		long bytes = 0;
		for (MemoryPoolMXBean pool : this.old) {
			bytes += pool.getUsage().getUsed();
		}
		for (MemoryPoolMXBean pool : this.young) {
			MemoryUsage after = pool.getCollectionUsage();
			bytes += (after != null) ? after.getUsed() : 0;
		}
		return bytes;
	}

	@Override
	public long collections() {
		long count = 0;
		for (GarbageCollectorMXBean each : this.collectors) {
			count += each.getCollectionCount();
		}
		return count;
	}

	@Override
	public long collect() {
		long before = collections();
		System.gc();
		if (collections() == before) {
			collectByCommand();
		}
		return Math.min(used(), settled());
	}

	/** The diagnostic command works in spite of {@code -XX:+DisableExplicitGC}. */
	private static void collectByCommand() {
		try {
			ManagementFactory.getPlatformMBeanServer()
				.invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcRun", null, null);
		}
		catch (JMException ex) {
			throw new IllegalStateException("The heap guard cannot start a collection. Remove "
					+ "-XX:+DisableExplicitGC, or add the module jdk.management to the runtime.", ex);
		}
	}

}
