package dev.requestarena.memory;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

/**
 * Zeroes a block of unpredictable size with few branches. {@code fill} stores single
 * bytes at odd sizes, and {@code memset} would not be stopped by a racing release.
 */
final class Zeros {

	private static final long STEP = 4096;

	private static final MemorySegment SOURCE = Arena.global().allocate(STEP, 64);

	private Zeros() {
	}

	static MemorySegment fill(MemorySegment block) {
		long bytes = block.byteSize();
		if (bytes < 16) {
			return block.fill((byte) 0);
		}
		long last = bytes - 16;
		if (bytes <= 64) {
			zero16(block, 0);
			zero16(block, Math.min(16, last));
			zero16(block, Math.min(32, last));
		}
		else if (bytes <= STEP) {
			// Whole words take the JVM's vector routine with no dispatch on alignment.
			MemorySegment.copy(SOURCE, 0, block, 0, bytes & -Long.BYTES);
		}
		else {
			for (long done = 0; done < bytes; done += STEP) {
				MemorySegment.copy(SOURCE, 0, block, done, Math.min(STEP, bytes - done));
			}
		}
		zero16(block, last);
		return block;
	}

	private static void zero16(MemorySegment block, long offset) {
		block.set(JAVA_LONG_UNALIGNED, offset, 0);
		block.set(JAVA_LONG_UNALIGNED, offset + Long.BYTES, 0);
	}

}
