package dev.requestarena.service.table;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;

import dev.requestarena.allocator.PolymorphicAllocator;

/**
 * Makes the containers of one call, and closes them together.
 */
final class Workspace implements AutoCloseable {

	private final PolymorphicAllocator<Byte> allocator;

	private final Deque<AutoCloseable> made = new ArrayDeque<>();

	Workspace(PolymorphicAllocator<Byte> allocator) {
		this.allocator = allocator;
	}

	<C extends AutoCloseable> C make(Function<PolymorphicAllocator<Byte>, C> maker) {
		C container = maker.apply(this.allocator);
		this.made.push(container);
		return container;
	}

	@Override
	public void close() {
		try {
			for (AutoCloseable container : this.made) {
				container.close();
			}
		}
		catch (Exception ex) {
			throw new IllegalStateException("A container could not be closed", ex);
		}
	}

}
