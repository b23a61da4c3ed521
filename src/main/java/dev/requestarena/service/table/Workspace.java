package dev.requestarena.service.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.FlatBytes;
import dev.requestarena.container.FlatKeyTable;
import dev.requestarena.container.FlatRecords;
import dev.requestarena.container.PmrContainer;
import dev.requestarena.memory.UnsynchronizedPoolResource;

/**
 * Makes the containers of one call, and closes them together.
 */
final class Workspace implements AutoCloseable {

	private final PolymorphicAllocator<Byte> allocator;

	private final Deque<Runnable> closers = new ArrayDeque<>();

	Workspace(PolymorphicAllocator<Byte> allocator) {
		this.allocator = allocator;
	}

	FlatKeyTable keyTable(int fields) {
		FlatKeyTable table = new FlatKeyTable(fields, this.allocator);
		this.closers.push(table::close);
		return table;
	}

	FlatRecords records(int fields) {
		FlatRecords records = new FlatRecords(fields, this.allocator);
		this.closers.push(records::close);
		return records;
	}

	<C extends PmrContainer<?>> C container(Function<PolymorphicAllocator<Byte>, C> maker) {
		C container = maker.apply(this.allocator);
		this.closers.push(container::close);
		return container;
	}

	FlatBytes strings() {
		FlatBytes strings = new FlatBytes(this.allocator);
		this.closers.push(strings::close);
		return strings;
	}

	/** Returns an allocator that reuses what is given back, even over an arena. */
	PolymorphicAllocator<Byte> pool() {
		UnsynchronizedPoolResource pool = new UnsynchronizedPoolResource(this.allocator.resource());
		this.closers.push(pool::close);
		return PolymorphicAllocator.of(pool);
	}

	@Override
	public void close() {
		this.closers.forEach(Runnable::run);
	}

}
