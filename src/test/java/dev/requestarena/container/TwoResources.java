package dev.requestarena.container;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.TestResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;

/**
 * Two resources that hand out dirty memory, and fail the test if it leaks any.
 */
abstract class TwoResources {

	@AutoClose
	final TestResource first = new TestResource();

	@AutoClose
	final TestResource second = new TestResource();

	final Allocator<Byte> one = PolymorphicAllocator.of(this.first);

	final Allocator<Byte> other = PolymorphicAllocator.of(this.second);

	@BeforeEach
	void scribble() {
		this.first.scribble(true);
		this.second.scribble(true);
	}

}
