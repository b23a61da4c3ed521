package dev.requestarena.bench;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

import io.netty.buffer.AdaptiveByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.FlatBlocks;
import dev.requestarena.memory.MonotonicBufferResource;
import dev.requestarena.memory.PoolResource;
import dev.requestarena.memory.SynchronizedPoolResource;
import dev.requestarena.memory.UnsynchronizedPoolResource;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/** A request's life: open, allocate blocks and keep them, read them back, release. */
@State(Scope.Thread)
public class RequestLifeBenchmark {

	private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

	@Param("1000")
	public int blocks;

	private int[] sizes;

	private long expected;

	private long paddedBytes;

	@Setup
	public void prepare() {
		this.sizes = BlockSizes.of(this.blocks);
		this.expected = BlockSizes.checksum(this.blocks);
		this.paddedBytes = Arrays.stream(this.sizes).mapToLong((size) -> (size + 15) & -16).sum();
	}

	@Benchmark
	public long arena() {
		try (Request request = new Request()) {
			return useAllocator(request.allocator());
		}
	}

	@Benchmark
	public long sharedArena() {
		try (Request request = new Request()) {
			return useAllocator(request.shared().allocator());
		}
	}

	private long useAllocator(PolymorphicAllocator<Byte> allocator) {
		MemorySegment[] live = new MemorySegment[this.sizes.length];
		for (int i = 0; i < live.length; i++) {
			live[i] = write(allocator.allocateBytes(this.sizes[i]), i);
		}
		return read(live);
	}

	@Benchmark
	public long references() {
		try (Request request = new Request()) {
			return useReferences(new FlatBlocks(request.allocator()));
		}
	}

	/** As the C++ peer is given a buffer that is large enough. */
	@Benchmark
	public long referencesWithCapacity() {
		try (Request request = new Request()) {
			return useReferences(new FlatBlocks(this.paddedBytes, request.allocator()));
		}
	}

	private long useReferences(FlatBlocks memory) {
		long[] live = new long[this.sizes.length];
		for (int i = 0; i < live.length; i++) {
			int size = this.sizes[i];
			long block = memory.allocate(size);
			memory.setLong(block, i);
			memory.setLong(block + size - 8, size);
			live[i] = block;
		}
		long sum = 0;
		for (int i = 0; i < live.length; i++) {
			sum += memory.getLong(live[i]) + memory.getLong(live[i] + this.sizes[i] - 8);
		}
		return checked(sum);
	}

	@Benchmark
	public long overPool(Pool pool) {
		try (MonotonicBufferResource arena = new MonotonicBufferResource(pool.resource)) {
			if (pool.confined) {
				arena.confine();
			}
			return useAllocator(PolymorphicAllocator.of(arena));
		}
	}

	@Benchmark
	public long confined() {
		try (Arena arena = Arena.ofConfined()) {
			MemorySegment[] live = new MemorySegment[this.sizes.length];
			for (int i = 0; i < live.length; i++) {
				live[i] = write(arena.allocate(this.sizes[i], 16), i);
			}
			return read(live);
		}
	}

	private MemorySegment write(MemorySegment block, int number) {
		int size = this.sizes[number];
		block.set(JAVA_LONG_UNALIGNED, 0, number);
		block.set(JAVA_LONG_UNALIGNED, size - 8, size);
		return block;
	}

	private long read(MemorySegment[] live) {
		long sum = 0;
		for (int i = 0; i < live.length; i++) {
			sum += live[i].get(JAVA_LONG_UNALIGNED, 0) + live[i].get(JAVA_LONG_UNALIGNED, this.sizes[i] - 8);
		}
		return checked(sum);
	}

	@Benchmark
	@Fork(jvmArgsPrepend = { NettyThreads.CUSTOM_EXECUTOR, NettyThreads.EXECUTOR_CLASS, NettyThreads.ALLOW_UNSAFE,
			NettyThreads.USE_UNSAFE, NettyThreads.NO_LEAK_DETECTION, NettyThreads.OPEN_NIO })
	public long nettyAdaptive() {
		return useNetty(Netty.ADAPTIVE);
	}

	@Benchmark
	@Fork(jvmArgsPrepend = { NettyThreads.CUSTOM_EXECUTOR, NettyThreads.EXECUTOR_CLASS, NettyThreads.ALLOW_UNSAFE,
			NettyThreads.USE_UNSAFE, NettyThreads.NO_LEAK_DETECTION, NettyThreads.OPEN_NIO })
	public long nettyPooled() {
		return useNetty(Netty.POOLED);
	}

	private long useNetty(ByteBufAllocator allocator) {
		ByteBuf[] live = new ByteBuf[this.sizes.length];
		for (int i = 0; i < live.length; i++) {
			int size = this.sizes[i];
			live[i] = allocator.directBuffer(size, size).setLongLE(0, i).setLongLE(size - 8, size);
		}
		long sum = 0;
		for (int i = 0; i < live.length; i++) {
			sum += live[i].getLongLE(0) + live[i].getLongLE(this.sizes[i] - 8);
			live[i].release();
		}
		return checked(sum);
	}

	@Benchmark
	@Fork(jvmArgsPrepend = { NettyThreads.ALLOW_UNSAFE, NettyThreads.OPEN_NIO })
	public long arrow() {
		try (BufferAllocator child = Arrow.ROOT.newChildAllocator("request", 0, 512L << 20)) {
			ArrowBuf[] live = new ArrowBuf[this.sizes.length];
			for (int i = 0; i < live.length; i++) {
				int size = this.sizes[i];
				live[i] = child.buffer(size);
				live[i].setLong(0, i);
				live[i].setLong(size - 8, size);
			}
			long sum = 0;
			for (int i = 0; i < live.length; i++) {
				sum += live[i].getLong(0) + live[i].getLong(this.sizes[i] - 8);
				live[i].close();
			}
			return checked(sum);
		}
	}

	@Benchmark
	public long heapArrays() {
		byte[][] live = new byte[this.sizes.length][];
		for (int i = 0; i < live.length; i++) {
			int size = this.sizes[i];
			live[i] = new byte[size];
			LONGS.set(live[i], 0, (long) i);
			LONGS.set(live[i], size - 8, (long) size);
		}
		long sum = 0;
		for (int i = 0; i < live.length; i++) {
			sum += (long) LONGS.get(live[i], 0) + (long) LONGS.get(live[i], this.sizes[i] - 8);
		}
		return checked(sum);
	}

	private long checked(long sum) {
		if (sum != this.expected) {
			Results.checkEqual("The blocks", this.expected, sum);
		}
		return sum;
	}

	/** The pool resource under an arena. */
	@State(Scope.Thread)
	public static class Pool {

		@Param("true")
		public boolean synchronizedPool;

		@Param("true")
		public boolean confined;

		PoolResource resource;

		@Setup
		public void open() {
			this.resource = this.synchronizedPool ? new SynchronizedPoolResource() : new UnsynchronizedPoolResource();
		}

		@TearDown
		public void close() {
			this.resource.close();
		}

	}

	/** Loaded only in the forks that have Netty's flags. */
	static final class Netty {

		/** The second argument gives each of Netty's threads magazines of its own. */
		static final ByteBufAllocator ADAPTIVE = new AdaptiveByteBufAllocator(true, true);

		static final ByteBufAllocator POOLED = new PooledByteBufAllocator(true);

	}

	private static final class Arrow {

		static final BufferAllocator ROOT = new RootAllocator(2048L << 20);

	}

}
