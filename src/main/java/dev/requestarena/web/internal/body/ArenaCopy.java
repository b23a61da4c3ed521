package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.memory.MemoryResource;

/** A stream's bytes, copied to an allocator's memory so that they can be read again. */
final class ArenaCopy {

	static final int PIECE = 8192;

	private static final long FIRST_BLOCK = 8 * 1024;

	private static final long LARGEST_BLOCK = 512 * 1024;

	private final List<MemorySegment> blocks = new ArrayList<>();

	private long length;

	/** The length that is expected, if above zero, is taken as one block. */
	ArenaCopy(InputStream in, long expected, Allocator<Byte> allocator) throws IOException {
		byte[] piece = new byte[PIECE];
		MemorySegment block = MemorySegment.NULL;
		long filled = 0;
		for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
			for (int done = 0; done < count;) {
				if (filled == block.byteSize()) {
					block = allocator.allocateBytes(
							(this.length == 0 && expected > 0) ? expected
									: Math.clamp(this.length / 4, FIRST_BLOCK, LARGEST_BLOCK),
							MemoryResource.MAX_ALIGN);
					this.blocks.add(block);
					filled = 0;
				}
				int run = (int) Math.min(count - done, block.byteSize() - filled);
				MemorySegment.copy(piece, done, block, ValueLayout.JAVA_BYTE, filled, run);
				filled += run;
				done += run;
				this.length += run;
			}
		}
		if (filled < block.byteSize()) {
			this.blocks.set(this.blocks.size() - 1, block.asSlice(0, filled));
		}
	}

	long length() {
		return this.length;
	}

	/**
	 * Returns all the bytes side by side, which takes a copy if they are in several
	 * blocks.
	 */
	MemorySegment joined(Allocator<Byte> allocator) {
		if (this.blocks.size() == 1) {
			return this.blocks.getFirst();
		}
		MemorySegment whole = allocator.allocateBytes(this.length, MemoryResource.MAX_ALIGN);
		long at = 0;
		for (MemorySegment block : this.blocks) {
			MemorySegment.copy(block, 0, whole, at, block.byteSize());
			at += block.byteSize();
		}
		return whole;
	}

	InputStream open() {
		return new SequenceInputStream(Collections.enumeration(this.blocks.stream().map(SegmentInput::new).toList()));
	}

	static final class SegmentInput extends InputStream {

		private final MemorySegment bytes;

		private long at;

		SegmentInput(MemorySegment bytes) {
			this.bytes = bytes;
		}

		@Override
		public int read() {
			return (this.at < this.bytes.byteSize()) ? this.bytes.get(ValueLayout.JAVA_BYTE, this.at++) & 0xFF : -1;
		}

		@Override
		public int read(byte[] target, int offset, int length) {
			int count = (int) Math.min(length, this.bytes.byteSize() - this.at);
			MemorySegment.copy(this.bytes, ValueLayout.JAVA_BYTE, this.at, target, offset, count);
			this.at += count;
			return (count > 0 || length == 0) ? count : -1;
		}

	}

}
