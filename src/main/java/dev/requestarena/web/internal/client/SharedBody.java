package dev.requestarena.web.internal.client;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.web.internal.arena.HeldArena;

/**
 * The bytes of an outgoing body, in blocks of the request's arena that any thread may
 * read. They count against its limit and end with it.
 * <p>
 * A client does not say when it has finished with a body, which it may send again after a
 * redirect. But the thread that sends waits for each reply. So each body takes over the
 * blocks of that thread's last one, and a handler that sends many holds only the longest.
 */
final class SharedBody extends OutputStream implements StreamingHttpOutputMessage.Body {

	/** Small, so that a short body takes little and no block needs a chunk to itself. */
	private static final int BLOCK = 16 * 1024;

	private final Allocator<Byte> allocator;

	private final Blocks blocks;

	private final int turn;

	private long length;

	private SharedBody(Allocator<Byte> allocator, Blocks blocks) {
		this.allocator = allocator;
		this.blocks = blocks;
		this.turn = blocks.nextTurn();
	}

	static SharedBody next(HeldArena arena) {
		arena.share();
		return new SharedBody(arena.allocator(), blocksOfThisThread());
	}

	private static Blocks blocksOfThisThread() {
		RequestAttributes request = RequestContextHolder.getRequestAttributes();
		if (request == null) {
			return new Blocks();
		}
		String name = Blocks.class.getName() + "." + Thread.currentThread().threadId();
		if (request.getAttribute(name, RequestAttributes.SCOPE_REQUEST) instanceof Blocks last) {
			return last;
		}
		Blocks blocks = new Blocks();
		request.setAttribute(name, blocks, RequestAttributes.SCOPE_REQUEST);
		return blocks;
	}

	@Override
	public void write(int value) {
		write(new byte[] { (byte) value }, 0, 1);
	}

	@Override
	public void write(byte[] bytes, int offset, int count) {
		Objects.checkFromIndexSize(offset, count, bytes.length);
		for (int done = 0; done < count;) {
			int at = (int) (this.length % BLOCK);
			int run = Math.min(count - done, BLOCK - at);
			MemorySegment.copy(bytes, offset + done, this.blocks.take((int) (this.length / BLOCK), this.allocator),
					ValueLayout.JAVA_BYTE, at, run);
			done += run;
			this.length += run;
		}
	}

	@Override
	public void writeTo(OutputStream out) throws IOException {
		byte[] piece = new byte[(int) Math.min(BLOCK, this.length)];
		for (long at = 0; at < this.length; at += BLOCK) {
			int run = (int) Math.min(BLOCK, this.length - at);
			this.blocks.read(this.turn, (int) (at / BLOCK), piece, run);
			out.write(piece, 0, run);
		}
	}

	@Override
	public boolean repeatable() {
		return true;
	}

	/**
	 * A client that still sends after its reply must fail, and not send the next body.
	 */
	private static final class Blocks {

		private final List<MemorySegment> all = new ArrayList<>();

		private int turn;

		synchronized int nextTurn() {
			return ++this.turn;
		}

		synchronized MemorySegment take(int index, Allocator<Byte> allocator) {
			if (index == this.all.size()) {
				this.all.add(allocator.allocateBytes(BLOCK, Long.BYTES));
			}
			return this.all.get(index);
		}

		synchronized void read(int owner, int index, byte[] target, int count) throws IOException {
			if (owner != this.turn) {
				throw new IOException("The handler began another call while this one's body was still being sent. "
						+ "Put @RequestArena(shared = true) on it.");
			}
			MemorySegment.copy(this.all.get(index), ValueLayout.JAVA_BYTE, 0, target, 0, count);
		}

	}

}
