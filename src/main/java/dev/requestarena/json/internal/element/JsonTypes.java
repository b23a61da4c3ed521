package dev.requestarena.json.internal.element;

import org.jspecify.annotations.Nullable;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.internal.derive.TypeSource;

/** Gives Jackson's nodes their element type. It loads without Jackson. */
public final class JsonTypes implements TypeSource {

	@Override
	public @Nullable ElementType<?> find(Class<?> type) {
		String name = type.getName();
		return (name.equals("tools.jackson.databind.JsonNode") || name.startsWith("tools.jackson.databind.node."))
				? NodeElements.typeOf(type) : null;
	}

}
