package dev.requestarena.json.internal.element;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.internal.derive.MappedType;
import dev.requestarena.allocator.internal.derive.Nesting;

/** Stores a tree as maps, lists and scalars, so that each node keeps its class. */
final class NodeElements {

	private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

	private NodeElements() {
	}

	static @Nullable ElementType<?> typeOf(Class<?> type) {
		return JsonNode.class.isAssignableFrom(type) ? typeOfNodes(type.asSubclass(JsonNode.class)) : null;
	}

	private static <N extends JsonNode> ElementType<N> typeOfNodes(Class<N> type) {
		return MappedType.mutable(type, ElementTypes.of(Object.class), NodeElements::valueOf,
				(value) -> type.cast(nodeOf(value)));
	}

	private static Object valueOf(JsonNode node) {
		return switch (node.getNodeType()) {
			case NULL -> Nothing.NULL;
			case MISSING -> Nothing.MISSING;
			case BOOLEAN -> node.booleanValue();
			case NUMBER -> node.numberValue();
			case STRING -> node.stringValue();
			case BINARY -> node.binaryValue();
			case POJO -> new Pojo(((POJONode) node).getPojo());
			case ARRAY, OBJECT -> childrenOf(node);
		};
	}

	private static Object childrenOf(JsonNode node) {
		if (node.isArray()) {
			List<Object> elements = new ArrayList<>(node.size());
			node.forEach((element) -> elements.add(childOf(element)));
			return elements;
		}
		Map<String, Object> members = LinkedHashMap.newLinkedHashMap(node.size());
		node.forEachEntry((name, member) -> members.put(name, childOf(member)));
		return members;
	}

	private static Object childOf(JsonNode child) {
		List<Object> path = Nesting.enter(child);
		try {
			return valueOf(child);
		}
		finally {
			path.removeLast();
		}
	}

	private static JsonNode nodeOf(Object value) {
		return switch (value) {
			case Nothing nothing -> (nothing == Nothing.NULL) ? NODES.nullNode() : NODES.missingNode();
			case Boolean truth -> NODES.booleanNode(truth);
			case Short number -> NODES.numberNode(number);
			case Integer number -> NODES.numberNode(number);
			case Long number -> NODES.numberNode(number);
			case Float number -> NODES.numberNode(number);
			case Double number -> NODES.numberNode(number);
			case BigInteger number -> NODES.numberNode(number);
			case BigDecimal number -> DecimalNode.valueOf(number);
			case String text -> NODES.stringNode(text);
			case byte[] bytes -> NODES.binaryNode(bytes);
			case Pojo pojo -> NODES.pojoNode(pojo.value());
			case List<?> elements -> {
				ArrayNode array = NODES.arrayNode(elements.size());
				elements.forEach((element) -> array.add(nodeOf(element)));
				yield array;
			}
			default -> {
				ObjectNode object = NODES.objectNode();
				((Map<?, ?>) value).forEach((name, member) -> object.set((String) name, nodeOf(member)));
				yield object;
			}
		};
	}

	private enum Nothing {

		NULL, MISSING

	}

	private record Pojo(@Nullable Object value) {
	}

}
