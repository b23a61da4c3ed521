package dev.requestarena.allocator;

import dev.requestarena.allocator.internal.store.ForwardingAllocator;

/**
 * Finds out, once for each class, whether an allocator overrides
 * {@link Allocator#construct} or {@link Allocator#destroy}.
 */
final class ElementHooks extends ClassValue<Boolean> {

	private static final ElementHooks INSTANCE = new ElementHooks();

	static boolean areDefault(Allocator<?> allocator) {
		return allocator instanceof PolymorphicAllocator
				|| INSTANCE.get(ForwardingAllocator.originOf(allocator).getClass());
	}

	@Override
	protected Boolean computeValue(Class<?> type) {
		return isInherited(type, "construct", ElementType.class, Store.class, long.class, Object.class)
				&& isInherited(type, "destroy", ElementType.class, Store.class, long.class);
	}

	private static boolean isInherited(Class<?> type, String name, Class<?>... parameters) {
		try {
			return type.getMethod(name, parameters).getDeclaringClass() == Allocator.class;
		}
		catch (NoSuchMethodException ex) {
			throw new IllegalStateException(type + " is not an allocator", ex);
		}
	}

}
