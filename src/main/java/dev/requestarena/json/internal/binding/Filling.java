package dev.requestarena.json.internal.binding;

import java.util.ArrayList;
import java.util.List;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.json.internal.meter.HeapMeter;
import dev.requestarena.json.internal.meter.Stretch;

/**
 * What the containers of one read have in common. A container within an element is built
 * by itself, and then copied with that element into its parent; this closes it, so that
 * its memory serves the next.
 */
public final class Filling {

	/**
	 * What an outermost container's own objects count for, in bytes of input on the heap.
	 * They take some 550 bytes, and so does this much input as a tree of small objects.
	 */
	private static final int OWN_OBJECTS = 16;

	final HeapMeter meter = HeapMeter.ofThisThread();

	private final Allocator<Byte> allocator;

	private final List<Runnable> parts = new ArrayList<>();

	/** The innermost of the containers that are being filled. */
	@Nullable Intake innermost;

	/** The any-setter's map that was added to last. */
	@Nullable Intake members;

	final @Nullable ObjectIds ids;

	private Filling(Allocator<Byte> allocator, @Nullable ObjectIds ids) {
		this.ids = ids;
		this.allocator = allocator;
	}

	public static Filling of(DeserializationContext context) {
		if (context.getAttribute(Filling.class) instanceof Filling filling) {
			return filling;
		}
		Filling filling = new Filling((context.getAttribute(Allocator.class) instanceof Allocator<?> given)
				? given.rebind(ElementTypes.BYTE) : PolymorphicAllocator.of(),
				(context instanceof ObjectIds ids) ? ids : null);
		context.setAttribute(Filling.class, filling);
		return filling;
	}

	public Allocator<Byte> allocator() {
		return this.allocator;
	}

	/** Takes note that a value of one of the library's types starts here. */
	public Stretch begin(@Nullable JsonParser parser) {
		this.meter.mark();
		return new Stretch(this.meter, parser);
	}

	/** Takes note of something that is whole, and of how to close it. */
	public void made(Stretch stretch, Runnable closer) {
		stretch.end();
		this.meter.charge(OWN_OBJECTS);
		if (this.innermost != null) {
			this.parts.add(closer);
		}
	}

	int partCount() {
		return this.parts.size();
	}

	void closePartsFrom(int count) {
		while (this.parts.size() > count) {
			this.parts.removeLast().run();
		}
	}

}
