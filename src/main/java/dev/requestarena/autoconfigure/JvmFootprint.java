package dev.requestarena.autoconfigure;

import java.lang.management.ManagementFactory;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import com.sun.management.VMOption;
import dev.requestarena.web.ArenaConfigurationException;

/**
 * The memory that the process has, and what the JVM is expected to want of it.
 *
 * @param memory the cgroup's limit, or else the machine's memory
 * @param heap the largest heap
 * @param metaspace class metadata
 * @param codeCache compiled code
 * @param stacks the touched part of thread stacks
 */
record JvmFootprint(long memory, long heap, long metaspace, long codeCache, long stacks) {

	static final long MB = 1024 * 1024;

	/** Allowances for areas whose own default maximum is far above any real use. */
	private static final long METASPACE = 96 * MB;

	private static final long CODE_CACHE = 48 * MB;

	/** A stack reserves a megabyte, but only the pages that it has touched count. */
	private static final long STACK = MB / 8;

	/** Compilers, collectors and the application's executors. */
	private static final int OTHER_THREADS = 56;

	/** The compiler's scratch memory, symbols and socket buffers. */
	private static final long OTHER = 32 * MB;

	/** A collector's own tables take about a twentieth of the heap. */
	private static final int HEAP_PER_COLLECTOR_BYTE = 20;

	static JvmFootprint measure(int serverThreads) {
		try {
			long memory = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
			return new JvmFootprint(memory, Runtime.getRuntime().maxMemory(), flag("MaxMetaspaceSize", METASPACE),
					flag("ReservedCodeCacheSize", CODE_CACHE), (serverThreads + OTHER_THREADS) * STACK);
		}
		catch (LinkageError | IllegalArgumentException ex) {
			throw new ArenaConfigurationException("This JVM does not say how much memory it has (" + ex + ").",
					"Set arena.total-limit, or add the jdk.management module to the runtime.");
		}
	}

	/** Returns a flag's value if someone chose it, and otherwise the allowance. */
	private static long flag(String name, long allowance) {
		VMOption option = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).getVMOption(name);
		return switch (option.getOrigin()) {
			case DEFAULT, ERGONOMIC -> allowance;
			default -> Long.parseLong(option.getValue());
		};
	}

	private long other() {
		return OTHER + this.heap / HEAP_PER_COLLECTOR_BYTE;
	}

	/** Returns what is left for arenas, in whole megabytes. It may be negative. */
	long room() {
		return (this.memory - this.heap - this.metaspace - this.codeCache - this.stacks - other()) / MB * MB;
	}

	String describe() {
		return this.memory / MB + "MB of memory, less " + this.heap / MB + "MB of heap, " + this.metaspace / MB
				+ "MB of metaspace, " + this.codeCache / MB + "MB of code cache, " + this.stacks / MB
				+ "MB of stacks and " + other() / MB + "MB for the rest of the JVM";
	}

}
