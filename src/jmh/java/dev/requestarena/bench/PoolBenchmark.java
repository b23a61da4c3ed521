package dev.requestarena.bench;

import java.lang.foreign.MemorySegment;
import java.util.Random;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.memory.LimitedResource;
import dev.requestarena.memory.MemoryResource;
import dev.requestarena.memory.PoolResource;
import dev.requestarena.memory.SynchronizedPoolResource;
import dev.requestarena.memory.UnsynchronizedPoolResource;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/**
 * A pool in its steady state. Each thread keeps 1,024 blocks of 16 to {@link #largest}
 * bytes, evenly spread on a logarithmic scale; one operation checks and frees a random
 * one and allocates and writes another.
 */
@State(Scope.Thread)
@OperationsPerInvocation(PoolBenchmark.STEPS)
public class PoolBenchmark {

	/** Too many for the processor to learn the sequence. */
	static final int STEPS = 65_536;

	private static final int LIVE = 1024;

	/** Copying these is faster than {@code setZero}. */
	private static final byte[] ZEROS = new byte[4096];

	private static final ChunkPool CHUNKS = new ChunkPool(1024L << 20);

	private static final PoolResource SHARED = new SynchronizedPoolResource(new LimitedResource(512L << 20, CHUNKS));

	private final PoolResource own = new UnsynchronizedPoolResource(new LimitedResource(512L << 20, CHUNKS));

	@Param("256")
	public int largest;

	/** Whether Netty zeroes its blocks, as our pools always do. */
	@Param("true")
	public boolean nettyZeroes;

	private int[] slots;

	private int[] sizes;

	/** Copied on each call, as is the next: an old array would add G1's card marking. */
	private MemorySegment[] segments = new MemorySegment[LIVE];

	private ByteBuf[] buffers = new ByteBuf[LIVE];

	@Setup
	public void prepare() {
		Random random = new Random(7);
		this.slots = random.ints(STEPS, 0, LIVE).toArray();
		this.sizes = random.doubles(STEPS, Math.log(16), Math.log(this.largest + 1.0))
			.mapToInt((log) -> Math.max(16, (int) Math.exp(log)))
			.toArray();
	}

	@Benchmark
	public void unsynchronizedPool() {
		useResource(this.own);
	}

	@Benchmark
	public void synchronizedPool() {
		useResource(SHARED);
	}

	private void useResource(MemoryResource pool) {
		this.segments = this.segments.clone();
		for (int step = 0; step < STEPS; step++) {
			int slot = this.slots[step];
			MemorySegment old = this.segments[slot];
			if (old != null) {
				check(slot, old.get(JAVA_LONG_UNALIGNED, 0));
				pool.deallocate(old);
			}
			MemorySegment block = pool.allocate(this.sizes[step]);
			block.set(JAVA_LONG_UNALIGNED, 0, slot);
			this.segments[slot] = block;
		}
	}

	@Benchmark
	@Fork(jvmArgsPrepend = { NettyThreads.CUSTOM_EXECUTOR, NettyThreads.EXECUTOR_CLASS, NettyThreads.ALLOW_UNSAFE,
			NettyThreads.USE_UNSAFE, NettyThreads.NO_LEAK_DETECTION, NettyThreads.OPEN_NIO })
	public void nettyAdaptive() {
		useNetty(RequestLifeBenchmark.Netty.ADAPTIVE);
	}

	@Benchmark
	@Fork(jvmArgsPrepend = { NettyThreads.CUSTOM_EXECUTOR, NettyThreads.EXECUTOR_CLASS, NettyThreads.ALLOW_UNSAFE,
			NettyThreads.USE_UNSAFE, NettyThreads.NO_LEAK_DETECTION, NettyThreads.OPEN_NIO })
	public void nettyPooled() {
		useNetty(RequestLifeBenchmark.Netty.POOLED);
	}

	private void useNetty(ByteBufAllocator pool) {
		this.buffers = this.buffers.clone();
		for (int step = 0; step < STEPS; step++) {
			int slot = this.slots[step];
			ByteBuf old = this.buffers[slot];
			if (old != null) {
				check(slot, old.getLongLE(0));
				old.release();
			}
			int size = this.sizes[step];
			ByteBuf block = pool.directBuffer(size, size);
			if (this.nettyZeroes) {
				block.setBytes(0, ZEROS, 0, size);
			}
			this.buffers[slot] = block.setLongLE(0, slot);
		}
	}

	private static void check(long written, long read) {
		if (written != read) {
			Results.checkEqual("A block", written, read);
		}
	}

}
