package dev.requestarena.allocator.internal.derive;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.Pair;

/**
 * Where a record's components lie: side by side, the most aligned first, and then a map
 * of the {@code null}s that have no bit to spare in their own slots.
 */
record RecordLayout(List<RecordField<?>> fields, int bytes, int alignment) {

	static RecordLayout of(Class<?> type, List<ElementType<?>> types) {
		int valueBytes = types.stream().mapToInt(ElementType::byteSize).sum();
		int mapBits = 0;
		List<RecordField<?>> fields = new ArrayList<>();
		for (RecordComponent component : type.getRecordComponents()) {
			String name = type.getSimpleName() + "." + component.getName();
			ElementType<?> stored = types.get(fields.size());
			checkFits(name, component.getType(), stored);
			long offset = offsetOf(fields.size(), types);
			NullBit bit = (component.getType().isPrimitive() || type == Pair.class) ? NullBit.NONE
					: NullBit.spareIn(stored, offset);
			fields.add(new RecordField<>(name, stored, offset,
					(bit != null) ? bit : NullBit.inMap(valueBytes, mapBits++)));
		}
		int alignment = types.stream().mapToInt(ElementType::byteAlignment).max().orElse(1);
		int bytes = Math.max(valueBytes + Math.ceilDiv(mapBits, Byte.SIZE), 1);
		return new RecordLayout(List.copyOf(fields), Math.ceilDiv(bytes, alignment) * alignment, alignment);
	}

	private static void checkFits(String name, Class<?> declared, ElementType<?> stored) {
		if (declared.isPrimitive() ? !stored.equals(ElementTypes.of(declared))
				: !declared.isAssignableFrom(stored.javaType())) {
			throw new IllegalArgumentException(name + " is a " + declared.getSimpleName() + ", not a " + stored);
		}
	}

	private static long offsetOf(int index, List<ElementType<?>> types) {
		long offset = 0;
		for (int i = 0; i < types.size(); i++) {
			int order = types.get(i).byteAlignment() - types.get(index).byteAlignment();
			if (order > 0 || (order == 0 && i < index)) {
				offset += types.get(i).byteSize();
			}
		}
		return offset;
	}

}
