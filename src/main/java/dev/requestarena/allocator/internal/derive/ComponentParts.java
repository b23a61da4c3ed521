package dev.requestarena.allocator.internal.derive;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementTypes;

/**
 * What the library's containers may know of a component, and its users may not.
 *
 * @hidden
 */
@SuppressWarnings("InvalidBlockTag")
public abstract class ComponentParts {

	private final long longOffset;

	private final long doubleOffset;

	private final ComponentParts withNulls;

	protected ComponentParts(RecordField<?> field, @Nullable ComponentParts withNulls) {
		this.withNulls = (withNulls != null) ? withNulls : this;
		this.longOffset = (field.type().equals(ElementTypes.LONG) && !field.isNullable()) ? field.offset() : -1;
		this.doubleOffset = (field.type().equals(ElementTypes.DOUBLE) && !field.isNullable()) ? field.offset() : -1;
	}

	/** Returns the same component of {@link RecordType#withNulls}. */
	@SuppressWarnings("unchecked")
	public static <C extends ComponentParts> C withNulls(C component) {
		return (C) ((ComponentParts) component).withNulls;
	}

	/** Returns where a primitive {@code long} lies in its record, or -1 for any other. */
	public static long longOffset(ComponentParts component) {
		return component.longOffset;
	}

	/** Does what {@code longOffset} does, for a {@code double}. */
	public static long doubleOffset(ComponentParts component) {
		return component.doubleOffset;
	}

}
