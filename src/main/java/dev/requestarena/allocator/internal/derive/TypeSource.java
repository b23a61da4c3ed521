package dev.requestarena.allocator.internal.derive;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;

/**
 * The service by which a higher package of the library gives element types to classes
 * that this one must not name.
 */
public interface TypeSource {

	/** Returns the type of a class and all its subclasses, if this source has one. */
	@Nullable ElementType<?> find(Class<?> type);

}
