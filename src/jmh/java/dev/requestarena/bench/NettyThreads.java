package dev.requestarena.bench;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

import io.netty.util.concurrent.DefaultThreadFactory;

/**
 * Runs JMH's workers on Netty's own threads, the only ones that get its allocators'
 * thread-local caches.
 */
public final class NettyThreads extends ThreadPoolExecutor {

	static final String CUSTOM_EXECUTOR = "-Djmh.executor=CUSTOM";

	static final String EXECUTOR_CLASS = "-Djmh.executor.class=dev.requestarena.bench.NettyThreads";

	/** Netty is faster with Unsafe, which it leaves off on Java 25 unless told. */
	static final String ALLOW_UNSAFE = "--sun-misc-unsafe-memory-access=allow";

	static final String USE_UNSAFE = "-Dio.netty.noUnsafe=false";

	static final String NO_LEAK_DETECTION = "-Dio.netty.leakDetection.level=disabled";

	static final String OPEN_NIO = "--add-opens=java.base/java.nio=ALL-UNNAMED";

	public NettyThreads(int threads, String prefix) {
		super(threads, threads, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(),
				new DefaultThreadFactory(prefix, true));
	}

}
